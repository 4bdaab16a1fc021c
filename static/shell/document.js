// The Bokeh document in the page, kept in step with its twin in freshcast_app/runtime/document.py.

// Runs BokehJS and then the app's scripts, in the order of their names.
async function runScripts() {
  const files = await openPack(await bytesOf(startPieces.find((piece) => piece.name === "scripts")));
  const run = ([name, bytes]) =>
    new Promise((resolve, reject) => {
      const src = scriptUrl(`${textOf(bytes)}\n//# sourceURL=${name}`, false);
      const onerror = () => reject(new Error(`${name} could not run.`));
      document.head.append(Object.assign(document.createElement("script"), { async: false, src, onload: resolve, onerror }));
    });
  await Promise.all([...files].map(run));
}

// Draws the document in #app, and returns the function that applies Python's patches to it.
async function mountDocument(json, sendPatch) {
  const bokehDocument = Bokeh.require("document").Document.from_json(json);
  const inline = (key, value) => (typeof value?.to_base64 === "function" ? value.to_base64() : value);
  const sendChange = (event) => {
    const events = (event.events ?? [event]).filter((change) => change.sync !== false);
    if (events.length) sendPatch(JSON.stringify(bokehDocument.create_json_patch(events), inline));
  };
  bokehDocument.on_change(sendChange, false);
  await Bokeh.embed.add_document_standalone(bokehDocument, byId("app"));
  return (patch) => bokehDocument.apply_json_patch(patch);
}
