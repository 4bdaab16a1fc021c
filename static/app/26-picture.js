// Saves the graph that is on the screen as SVG, or as a PNG sharp enough for slides.
(() => {
  const { ui } = window.freshcast;
  const PNG_WIDTH = 2000;
  const NOT_IN_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

  function toSvg(graph, background) {
    ui.set(graph.plot, { background_fill_color: background });
    const picture = graph.slotViews.get(graph.plot).export("svg");
    ui.set(graph.plot, { background_fill_color: null });
    picture.ctx.get_svg().setAttribute("viewBox", `0 0 ${graph.camera.width} ${graph.camera.height}`);
    return new Blob([picture.ctx.get_serialized_svg().replace(NOT_IN_XML, "\ufffd")], { type: "image/svg+xml" });
  }

  async function toPng(svg, background) {
    const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
    await image.decode();
    const [width, height] = [PNG_WIDTH, Math.round((PNG_WIDTH * image.height) / image.width)];
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    const context = Object.assign(canvas.getContext("2d"), { fillStyle: background });
    context.fillRect(0, 0, width, height);
    context.drawImage(image, 0, 0, width, height);
    URL.revokeObjectURL(image.src);
    return new Promise((resolve) => canvas.toBlob(resolve));
  }

  ui.savePicture = async (type) => {
    const graph = [...ui.graphs.values()].find(({ el }) => ui.isShown(el));
    if (!graph) return ui.act("export.blank");
    const background = ui.colour("--canvas");
    const svg = toSvg(graph, background);
    ui.download(`freshcast.${type}`, type === "svg" ? svg : await toPng(svg, background));
  };
})();
