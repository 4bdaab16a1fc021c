// Imports the libraries once and saves Python's memory, for static/worker/python.js to restore.
let linked, pristine;
const pyodide = await startPython(engine, files, {
  env: settings.env,
  _makeSnapshot: true,
  prepare(module) {
    // One spare entry, for the call trampoline that only some JavaScript engines get.
    const tableBase = module.wasmTable.length + 1;
    linkLibraries(module, settings.libraries, tableBase);
    linked = { tableBase, tableLength: module.wasmTable.length };
    pristine = staticMemory(module).slice();
  },
});
const imported = pyodide.runPython(`${settings.code}\npreload()`, { globals: pyodide.runPython("{}") });

// A library or function pointer that the restoring side does not link would be called as garbage.
const module = pyodide._module;
const unlinked = Object.keys(module.LDSO.loadedLibsByName).filter(
  (name) => name !== "__main__" && !settings.libraries.includes(name),
);
if (unlinked.length) throw new Error(`Libraries missing from the snapshot's list: ${unlinked}`);
for (let entry = linked.tableLength; entry < module.wasmTable.length; entry++) {
  if (module.wasmTable.get(entry)) throw new Error("The imports added to the function table.");
}

// Pyodide takes a snapshot only while it believes that no package is loaded.
for (const name in pyodide.loadedPackages) delete pyodide.loadedPackages[name];
const memory = pyodide.makeMemorySnapshot();
const start = heapOffset(memory);
xorInto(memory.subarray(start), pristine);
wipeFreeChunks(new Uint32Array(memory.buffer, start), pristine.length, staticMemory(module).length);
const handles = Object.entries(module.LDSO.loadedLibsByHandle).map(([handle, library]) => [handle, library.name]);
const layout = { libraries: settings.libraries, ...linked, handles, size: memory.length };
finish({
  memory: memory.subarray(0, memory.findLastIndex(Boolean) + 1),
  "layout.json": Buffer.from(JSON.stringify(layout)),
  "imported.json": Buffer.from(imported),
});

// Freed memory still holds what it held, which costs megabytes to download. This walks dlmalloc's chunks: each
// starts with [previous size, size | in use << 1], and a free one keeps its links in its first 32 bytes.
function wipeFreeChunks(words, start, end) {
  let chunk = start / 4;
  while (!words[chunk + 1]) chunk += 2;
  for (let size; chunk * 4 < end - 64; chunk += size) {
    size = (words[chunk + 1] & ~7) / 4;
    if (size < 4 || (chunk + size) * 4 > end) throw new Error("The heap is not laid out as expected.");
    if (!(words[chunk + 1] & 2)) words.fill(0, chunk + 8, chunk + size);
  }
}
