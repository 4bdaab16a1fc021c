// Reads the packs that build/freshcast_site/pack.py writes.

const DAMAGED = "A download is damaged.";

function readPack(bytes) {
  let offset = 4 + new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true);
  const files = new Map();
  for (const [name, size] of JSON.parse(textOf(bytes.subarray(4, offset)))) {
    files.set(name, bytes.subarray(offset, (offset += size)));
  }
  return files;
}

// Unzipping also checks the gzip checksum, so a damaged download ends here.
async function openPack(gzipped) {
  const stream = new Response(gzipped).body.pipeThrough(new DecompressionStream("gzip"));
  const unzipped = await new Response(stream).arrayBuffer().catch(() => Promise.reject(new Error(DAMAGED)));
  return readPack(new Uint8Array(unzipped));
}

function textOf(bytes) {
  return new TextDecoder().decode(bytes);
}

// A page opened from file:// cannot start a module worker from a blob: URL, nor can that worker import one.
function scriptUrl(source, asData) {
  if (asData) return `data:text/javascript,${encodeURIComponent(source)}`;
  return URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
}
