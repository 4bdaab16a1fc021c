// Both workers: restore Python from the pieces that the page hands over, then pass messages to one Python
// object. A message is [kind, JSON text]. The workers fetch nothing themselves.

const post = (kind, text) => postMessage([kind, text]);
const opening = [];
let python, endpoint;
let handled = Promise.resolve();

function crash(error) {
  post("crashed", JSON.stringify(String(error?.message ?? error)));
  self.close();
  return new Promise(() => {}); // Nothing that waits on the failed step may go on.
}

async function start({ module, name, settings }) {
  const files = new Map((await Promise.all(opening.splice(0))).flatMap((pack) => [...pack]));
  const load = (file) => import(scriptUrl(textOf(files.get(file)), location.protocol === "data:"));
  const [loader, glue] = await Promise.all([load("pyodide.mjs"), load("pyodide.asm.mjs")]);

  // Pyodide can only fetch these two, so its fetches are answered from memory.
  const own = { "pyodide.asm.wasm": files.get("pyodide.asm.wasm"), "python_stdlib.zip": EMPTY_ZIP };
  const headers = { "Content-Type": "application/wasm" };
  self.fetch = async (url) => new Response(own[String(url).split("/").pop()], { headers });

  const engine = { loadPyodide: loader.loadPyodide, createModule: glue.default, indexURL: "memory://pyodide/" };
  python = await restorePython(engine, files);
  python._api.on_fatal = crash;
  endpoint = python.pyimport(module)[name](post, python.toPy(settings));
  post("started", "null");
}

async function handle([kind, body]) {
  if (kind === "start") return start(body);
  if (kind === "install") {
    writeFiles(python.FS, await openPack(body.bytes));
    return endpoint.receive("arrived", JSON.stringify(body.modules));
  }
  try {
    endpoint.receive(kind, body);
  } catch (error) {
    // An exception in one of the app's callbacks is a bug to report, but Python is still sound.
    if (kind === "run" || kind === "warm" || error.pyodide_fatal_error) throw error;
    console.error(error.message);
  }
}

self.onmessage = ({ data }) => {
  if (data[0] === "piece") opening.push(openPack(data[1]).catch(crash));
  else handled = handled.then(() => handle(data)).catch(crash);
};
// Pyodide only warns when its WebAssembly cannot start, and then waits for ever.
console.warn = ((warn) => (...words) => {
  warn(...words);
  if (/wasm instantiation failed/.test(words[0])) crash("WebAssembly could not start.");
})(console.warn);
