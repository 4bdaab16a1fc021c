// Downloads the site's pieces, once each, and keeps them so that a worker can restart without the network.

const STALLED_MS = 30_000;
const CACHE = `freshcast ${new URL(".", location.href)}`; // Shared with static/service-worker.js.
const downloads = new Map();
const received = new Map();
const failed = [];

const startPieces = site.pieces.filter((piece) => !piece.late);
const latePieces = site.pieces.filter((piece) => piece.late);

// Resolves with the gzipped bytes. After a failure it waits for the user's Retry.
function bytesOf(piece) {
  if (!downloads.has(piece)) downloads.set(piece, downloadUntilDone(piece));
  return downloads.get(piece);
}

async function downloadUntilDone(piece) {
  for (let cache = "default"; ; cache = "reload") {
    try {
      return await download(piece, cache);
    } catch (error) {
      received.set(piece, 0);
      await new Promise((retry) => offerRetry(piece, error, retry));
    }
  }
}

function offerRetry(piece, error, retry) {
  failed.push(retry);
  const actions = { Retry: () => failed.splice(0).forEach((resume) => resume()) };
  if (error.gone) actions.Reload = reload;
  const what = piece.late ? "Part of the solver" : "Freshcast";
  let advice = error.gone ? "The site may have been updated: reload it." : "Check your connection.";
  if (site.embedded) advice = "This file is damaged or cut short. Copy it again.";
  showNotice("download", `${what} could not be loaded (${piece.name}: ${error.message}). ${advice}`, actions);
  if (piece.late) solver.missing(piece);
  else byId("loading-text").textContent = "Loading has stopped.";
}

async function download(piece, cache) {
  const abort = new AbortController();
  let timer;
  const expectMore = () => {
    clearTimeout(timer);
    timer = setTimeout(() => abort.abort(new Error("the server stopped answering")), STALLED_MS);
  };
  try {
    const url = site.embedded ? await embeddedUrl(piece) : piece.path;
    expectMore();
    const response = await fetch(url, { cache, signal: abort.signal });
    if (!response.ok) throw Object.assign(new Error(`HTTP ${response.status}`), { gone: response.status === 404 });
    const bytes = new Uint8Array(piece.size);
    const reader = response.body.getReader();
    let size = 0;
    for (let chunk; (chunk = (await reader.read()).value); size += chunk.length) {
      if (size + chunk.length > piece.size) throw new Error("the file is not the one expected");
      bytes.set(chunk, size);
      received.set(piece, size + chunk.length);
      expectMore();
      showProgress(piece.late ? latePieces : startPieces);
    }
    if (size < piece.size) throw new Error("the file is incomplete");
    return bytes;
  } finally {
    clearTimeout(timer);
  }
}

// Pieces are cached for good, so a damaged one would come back at every reload.
async function reloadAfresh() {
  if (!site.embedded) {
    const stored = await window.caches?.open(CACHE).catch(() => {});
    const refresh = async ({ path }) => {
      await stored?.delete(path);
      await (await fetch(path, { cache: "reload", signal: AbortSignal.timeout(4 * STALLED_MS) })).arrayBuffer();
    };
    showNotice("stopped", "Downloading Freshcast again.", {});
    await Promise.allSettled(startPieces.map(refresh));
  }
  reload();
}

// In the single file, the pieces follow this script as base64.
async function embeddedUrl(piece) {
  if (document.readyState === "loading") {
    await new Promise((parsed) => document.addEventListener("DOMContentLoaded", parsed));
  }
  const letters = byId(`piece-${piece.name}`)?.textContent ?? "";
  if (letters.length < 4 * Math.ceil(piece.size / 3)) throw new Error("it is incomplete");
  return `data:application/octet-stream;base64,${letters}`;
}

function showProgress(pieces) {
  const total = pieces.reduce((sum, piece) => sum + piece.size, 0);
  const done = pieces.reduce((sum, piece) => sum + (received.get(piece) ?? 0), 0);
  const amount = `${(done / 1e6).toFixed(1)} of ${(total / 1e6).toFixed(1)} MB`;
  if (pieces === latePieces) return showStatus(`Loading the full solver: ${amount}`);
  Object.assign(byId("loading-bar"), { max: total, value: done });
  if (!failed.length) byId("loading-text").textContent = done < total ? `Loading: ${amount}` : "Starting Python";
}
