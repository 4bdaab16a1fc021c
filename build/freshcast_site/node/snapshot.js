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
const handles = Object.entries(module.LDSO.loadedLibsByHandle).map(([handle, library]) => [handle, library.name]);
const layout = { libraries: settings.libraries, ...linked, handles, size: memory.length };
finish({
  memory: memory.subarray(0, memory.findLastIndex(Boolean) + 1),
  "layout.json": Buffer.from(JSON.stringify(layout)),
  "imported.json": Buffer.from(imported),
});
