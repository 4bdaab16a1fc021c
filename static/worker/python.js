// Starts Pyodide, afresh during the build and from the build's memory snapshot in the browser.
// Snapshots and dynamic linking are private parts of Pyodide and Emscripten: their use stays in this
// file and in build/freshcast_site/node/snapshot.js.

// Pyodide insists on a zipped standard library, but loose files import faster.
const EMPTY_ZIP = Uint8Array.of(0x50, 0x4b, 5, 6, ...new Array(18).fill(0));

function writeFiles(FS, files) {
  const folders = new Set();
  for (const [path, bytes] of files) {
    if (!path.startsWith("/")) continue;
    const folder = path.slice(0, path.lastIndexOf("/"));
    if (folder && !folders.has(folder)) FS.mkdirTree(folder);
    folders.add(folder);
    FS.writeFile(path, bytes, { canOwn: true });
  }
}

// `prepare(module)` runs when the WebAssembly is instantiated and none of it has run yet.
function startPython({ loadPyodide, createModule, indexURL }, files, { prepare, ...options }) {
  const setUp = (module) => {
    writeFiles(module.FS, files);
    prepare?.(module);
  };
  return loadPyodide({
    indexURL,
    lockFileContents: { info: { abi_version: "2026_0", arch: "wasm32", python: "3.14.0" }, packages: {} },
    createPyodideModule: (settings) => createModule({ ...settings, preRun: [...settings.preRun, setUp] }),
    ...options,
  });
}

// Linked before Python starts, extension modules land at the same addresses on every run. That is what
// lets a snapshot hold pointers into NumPy.
function linkLibraries(module, paths, tableBase) {
  module.wasmTable.grow(tableBase - module.wasmTable.length);
  for (const path of paths) {
    const exports = module.loadWebAssemblyModule(module.FS.readFile(path), { nodelete: true }, path, {});
    module.newDSO(path, undefined, exports).global = false;
  }
}

// The snapshot stores this part of memory as its difference from the start, which is mostly zeros. It also
// keeps the one word that depends on the browser: Python's pointer to its call trampoline.
function staticMemory(module) {
  return module.HEAPU8.subarray(0, module.HEAPU32[module._emscripten_get_sbrk_ptr() >>> 2]);
}

function xorInto(target, source) {
  const words = (bytes) => new Int32Array(bytes.buffer, bytes.byteOffset, source.length >>> 2);
  const [to, from] = [words(target), words(source)];
  for (let i = 0; i < from.length; i++) to[i] ^= from[i];
}

function heapOffset(snapshot) {
  return new DataView(snapshot.buffer, snapshot.byteOffset).getUint32(4, true);
}

function restorePython(engine, files) {
  const layout = JSON.parse(textOf(files.get("layout.json")));
  const memory = new Uint8Array(layout.size);
  memory.set(files.get("memory"));
  const heap = memory.subarray(heapOffset(memory));
  return startPython(engine, files, {
    _loadSnapshot: memory,
    prepare(module) {
      linkLibraries(module, layout.libraries, layout.tableBase);
      if (module.wasmTable.length !== layout.tableLength) throw new Error("The memory snapshot does not fit.");
      for (const [handle, name] of layout.handles) {
        module.LDSO.loadedLibsByHandle[handle] = module.LDSO.loadedLibsByName[name];
      }
      xorInto(heap, staticMemory(module));
      if (heap.length > module.HEAPU8.length) module.growMemory(heap.length);
    },
  });
}
