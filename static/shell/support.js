// Tells a browser that is too old so. Written in ES5 and run on its own, so that any browser can read it.
(function () {
  // A module that uses exception handling and externref, as Pyodide does.
  var probe = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 111, 0, 3, 2, 1, 0, 10, 8, 1, 6, 0, 6, 64, 25, 11, 11];

  function hasModuleWorkers() {
    var asked = false;
    var options = Object.defineProperty({}, "type", {
      get: function () {
        asked = true;
        throw new Error("Only looking.");
      },
    });
    try {
      new Worker("", options).terminate();
    } catch (error) {}
    return asked;
  }

  function missing() {
    if (!window.WebAssembly) return "WebAssembly";
    if (!WebAssembly.validate(new Uint8Array(probe))) return "WebAssembly exceptions";
    if (!window.DecompressionStream) return "decompression streams";
    if (!window.Worker || !hasModuleWorkers()) return "module workers";
  }

  var feature = missing();
  if (!feature) return;
  window.freshcastUnsupported = true;
  document.getElementById("loading").hidden = true;
  document.getElementById("notice").hidden = false;
  document.getElementById("notice-text").textContent =
    "This browser is too old for Freshcast, or has a feature turned off: it lacks " + feature + ". " +
    "Please use a current Chrome, Edge, Firefox or Safari.";
})();
