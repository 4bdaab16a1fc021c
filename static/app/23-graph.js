// Fills the Bokeh figure of freshcast_app.figures.graph from its scene, film and overlay.
(() => {
  const { ui } = window.freshcast;
  const { colour } = ui;
  const MOST_LABELS = 300;
  const MOST_LINKS = 60_000;
  const MOST_LINKS_IN_MOTION = 3000;
  const LONGEST_NAME = 32;
  const shorten = (name) => (name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name);

  ui.graphs = new Map();

  class GraphView extends ui.RegionView {
    camera = new ui.Camera();
    stale = new Set();
    cursor = -1; // The node that the keyboard or the pointer is on.

    after_render() {
      const { model } = this;
      this.plot = this.slotModels().get("plot");
      this.surface = this.el.querySelector(".graph-surface");
      this.clock = ui.clock(model.clock);
      this.font = getComputedStyle(this.el).fontFamily;
      const read = (name) => {
        this[name] = JSON.parse(model[name]);
        if (name === "film" && this.film) this.film = new ui.Film(this.film);
        if (name === "scene") this.cursor = Math.min(this.cursor, this.scene.names.length - 1);
        this.invalidate(name === "scene" ? "view" : "round");
        if (name === "overlay") this.invalidate("view");
      };
      for (const name of ["scene", "film", "overlay"]) {
        this.on_change(model.properties[name], () => read(name));
        read(name);
      }
      this.on_change(model.properties.selected, () => this.invalidate("round"));
      const resizes = new ResizeObserver(() => this.invalidate("view"));
      resizes.observe(this.surface);
      this.cleanups = [
        () => resizes.disconnect(),
        this.clock.follow(() => this.invalidate("frame")),
        ui.onTheme(() => this.invalidate("view")),
      ];
      ui.graphs.set(model.name, this);
      ui.attachGestures(this);
    }
    remove() {
      this.cleanups?.forEach((cleanup) => cleanup());
      if (ui.graphs.get(this.model.name) === this) ui.graphs.delete(this.model.name);
      super.remove();
    }

    /** A change of "view" redraws everything, of "round" the nodes and calls, of "frame" the news in flight. */
    invalidate(what) {
      if (this.stale.size === 0) queueMicrotask(() => this.redraw());
      this.stale.add(what);
    }
    redraw() {
      const { stale, clock } = this;
      this.stale = new Set();
      if (stale.has("view")) this.measure();
      if (!this.points) return;
      // While Python's changes arrive one by one, a film may not yet belong to the scene.
      this.reel = this.film?.size === this.scene.names.length ? this.film : null;
      const arrived = clock.progress === 1;
      const moment = `${clock.round} ${arrived}`;
      const whole = stale.has("view") || stale.has("round");
      if (stale.has("view")) this.drawLinks();
      if (whole) this.drawNames();
      if (whole || moment !== this.moment) {
        this.calls = this.reel?.calls(clock.round) ?? [];
        this.drawRound(arrived ? clock.round : clock.round - 1);
      }
      if (whole || clock.progress !== this.progress || moment !== this.moment) this.drawHeads();
      this.moment = moment;
      this.progress = clock.progress;
    }

    measure() {
      const { camera, scene } = this;
      const { clientWidth: width, clientHeight: height } = this.surface;
      if (!width || !height) return void (this.points = null);
      // A caption that gains a line is no reason to move the drawing.
      const resized = width !== camera.width || Math.abs(height - camera.fitHeight) > 48;
      Object.assign(camera, { width, height });
      const project = () => scene.x.map((x, node) => camera.toScreen(x, scene.y[node]));
      // An edit leaves the view alone, unless it puts a node out of sight.
      const lost = camera.fitted && !this.dragging && project().some((point) => !camera.sees(...point));
      if (scene.fit !== this.fit || (resized && camera.fitted) || lost) {
        camera.fit(scene, Math.min(64, width / 9), Math.max(40, height / 8.5));
        this.spacing = scene.spacing;
      }
      this.fit = scene.fit;
      this.points = project();
      this.radius = camera.radius(this.spacing);
      this.visible = [...this.points.keys()].filter((node) => camera.sees(...this.points[node], this.radius));
      const [[left, top], [right, bottom]] = [camera.toDrawing(0, 0), camera.toDrawing(width, height)];
      ui.set(this.plot.x_range, { start: left, end: right });
      ui.set(this.plot.y_range, { start: bottom, end: top });
    }

    /** Give a layer its rows, which are objects keyed by column, and any settings for its glyph. */
    fill(layer, rows, settings = {}) {
      const { data_source: source, glyph } = this.plot.renderers.find(({ name }) => name === layer);
      const changed = Object.entries(settings).filter(([key, value]) => glyph[key].value !== value);
      if (changed.length) ui.set(glyph, Object.fromEntries(changed.map(([key, value]) => [key, { value }])));
      if (rows.length === 0 && !source.get_length()) return;
      const columns = source.columns().map((column) => [column, rows.map((row) => row[column])]);
      ui.set(source, { data: Object.fromEntries(columns) });
    }
    between(u, v) {
      const { x, y } = this.scene;
      return { x0: x[u], y0: y[u], x1: x[v], y1: y[v] };
    }
    at(node) {
      return { x: this.scene.x[node], y: this.scene.y[node] };
    }
    known(...nodes) {
      return nodes.every((node) => node >= 0 && node < this.points.length);
    }

    drawLinks() {
      const { u, v } = this.scene;
      const stride = Math.ceil(u.length / (this.dragging ? MOST_LINKS_IN_MOTION : MOST_LINKS));
      const rows = [];
      for (let link = 0; link < u.length; link += stride) rows.push(this.between(u[link], v[link]));
      // The more ink the links take, the fainter they are, or they would hide the calls.
      const ink = rows.reduce((sum, { x0, y0, x1, y1 }) => sum + Math.hypot(x1 - x0, y1 - y0), 0) * this.camera.fitScale;
      this.fill("links", rows, {
        line_color: colour("--link"),
        line_width: Math.max(1, Math.min(2.5, this.radius / 7)),
        line_alpha: Math.max(0.04, Math.min(1, (0.1 * this.camera.width * this.camera.height) / ink)),
      });
    }

    drawNames() {
      const { scene, points, radius, camera, overlay, visible } = this;
      const roomy = visible.length <= (this.reel && radius < 12 ? MOST_LABELS / 5 : MOST_LABELS) && radius >= 5;
      this.namesInside = !this.reel && !overlay.text && radius >= 9 && scene.names.every((name) => name.length <= 3);
      const size = Math.round(Math.max(11, Math.min(16, radius * 0.85), radius * 0.7));
      const rows = [];
      const put = (point, text) => {
        const [x, y] = camera.toDrawing(...point);
        rows.push({ x, y, text });
      };
      if (roomy) {
        const labels = new Map(visible.map((node) => {
          const text = [!this.namesInside && shorten(scene.names[node]), overlay.notes?.[node]].filter(Boolean).join(": ");
          return [node, { at: points[node], text, towards: [] }];
        }));
        scene.u.forEach((u, link) => {
          labels.get(u)?.towards.push(points[scene.v[link]]);
          labels.get(scene.v[link])?.towards.push(points[u]);
        });
        const list = [...labels.values()];
        ui.placeLabels(list, radius, size, this.font, camera).forEach((point, i) => point && put(point, list[i].text));
        for (const { u, v, label } of overlay.marks) {
          if (label && this.known(u, v)) put([0, 1].map((axis) => (points[u][axis] + points[v][axis]) / 2), label);
        }
      }
      this.fill("names", rows, {
        text_color: colour("--ink"),
        background_fill_color: colour("--canvas"),
        text_font: this.font,
        text_font_size: `${size}px`,
      });
    }

    drawRound(round) {
      const { scene, overlay, radius, reel, visible } = this;
      const [blank, faint, ink, outline, accent] = ["--node", "--link", "--ink", "--node-line", "--accent"].map(colour);
      const numbers = (this.numbers = reel?.numbers(round));
      const terminals = new Set(scene.terminals);
      const isRelay = (node) => terminals.size > 0 && !terminals.has(node) && node !== scene.root;
      const look = (node) => {
        if (overlay.fills?.[node]) return overlay.fills[node];
        if (!numbers || numbers[node] < 0) return [radius < 4 ? faint : blank, ink];
        return reel.shades[Math.round(Math.min(1, numbers[node] / reel.top) * (reel.shades.length - 1))];
      };
      const text = (node) => {
        if (overlay.text) return overlay.text[node] ?? "";
        if (this.namesInside) return scene.names[node];
        if (node === scene.root) return "★";
        return numbers?.[node] >= 0 ? String(numbers[node]) : "";
      };
      this.fill("nodes", visible.map((node) => ({
        ...this.at(node),
        fill: look(node)[0],
        marker: terminals.has(node) ? "square" : "circle",
        size: radius * (isRelay(node) ? 1.6 : terminals.has(node) ? 1.85 : 2),
      })), { line_color: radius < 4 ? null : outline, line_width: radius < 10 ? 1 : 2 });

      const texts = radius >= 6 && visible.length <= MOST_LABELS ? visible.filter(text) : [];
      this.fill("numbers", texts.map((node) => ({
        ...this.at(node),
        text: text(node),
        colour: look(node)[1],
        size: `${Math.round(radius * Math.min(radius < 12 ? 1.4 : 1.15, 2.6 / text(node).length) * (isRelay(node) ? 0.85 : 1))}px`,
      })), { text_font: this.font });

      const { selected } = this.model;
      const ring = (node, name, gap) => ({ ...this.at(node), colour: colour(name), size: 2 * Math.max(radius, 3) + gap });
      this.fill("rings", [
        [scene.root, "--root", 9],
        ...overlay.rings.map(([node, name]) => [node, name, 11]),
        [selected, "--accent", 17],
        [this.cursor === selected ? -1 : this.cursor, "--muted", 17],
      ].filter(([node]) => this.known(node)).map((row) => ring(...row)));

      const chain = reel && this.known(selected) ? reel.chain(selected, round) : [];
      const width = Math.max(1.5, Math.min(6, radius / 3.2));
      const [lit, idle] = ["--call", "--idle-call"].map(colour);
      this.fill("calls", [
        ...chain.map(({ from, to }) => ({ ...this.between(from, to), colour: accent, alpha: 0.35, width: width * 3 })),
        ...overlay.marks.filter(({ u, v }) => this.known(u, v))
          .map((mark) => ({ ...this.between(mark.u, mark.v), ...mark, colour: colour(mark.colour) })),
        ...this.calls.map(({ from, to, news }) => ({
          ...this.between(from, to), colour: news ? lit : idle, alpha: 1, width: news ? width : width * 0.7,
        })),
      ]);
      this.describe(round, chain);
    }

    drawHeads() {
      const { radius, points, camera, overlay } = this;
      const size = Math.max(6, Math.min(22, radius * 1.1));
      const head = (from, to, progress, fill) => {
        const [dx, dy] = [0, 1].map((axis) => points[to][axis] - points[from][axis]);
        const length = Math.hypot(dx, dy) || 1;
        const stop = Math.max(length / 2, length - radius - size * 0.55);
        const start = Math.min(radius, stop);
        const share = (start + (stop - start) * progress) / length;
        const [x, y] = camera.toDrawing(points[from][0] + dx * share, points[from][1] + dy * share);
        return { x, y, angle: Math.atan2(-dy, dx) - Math.PI / 2, colour: fill };
      };
      const eased = (1 - Math.cos(Math.PI * this.clock.progress)) / 2;
      const lit = colour("--call");
      this.fill("heads", [
        ...overlay.marks.filter(({ u, v, arrow }) => arrow && this.known(u, v))
          .map((mark) => head(mark.u, mark.v, 1, colour(mark.colour))),
        ...this.calls.filter(({ news }) => news).map(({ from, to }) => head(from, to, eased, lit)),
      ], { size });
    }

    describe(round, chain) {
      const { reel, scene, clock } = this;
      const caption = this.el.querySelector(".graph-caption");
      caption.setAttribute("aria-live", clock.playing ? "off" : "polite");
      const words = reel ? reel.captions[reel.own(round)] : "";
      if (caption.textContent !== words) caption.textContent = words;

      const { selected } = this.model;
      const steps = chain.map((call) => ` → ${scene.names[call.to]} (round ${call.round})`);
      if (steps.length > 6) steps.splice(2, steps.length - 5, " → …");
      let story = "";
      if (chain.length) story = `The news came by ${scene.names[chain[0].from]}${steps.join("")}`;
      else if (reel && this.known(selected) && selected !== scene.root) story = `No call has brought ${scene.names[selected]} news yet.`;
      this.el.querySelector(".graph-chain").textContent = story;
    }

    /** A node in words, for the tooltip and for screen readers. */
    summary(node) {
      const name = this.scene.names[node];
      const number = this.numbers?.[node];
      if (node === this.scene.root) return `${name}: the root`;
      if (number === undefined) return name;
      if (number < 0) return `${name}: has not heard`;
      return this.reel.endless ? `${name}: age ${number}` : `${name}: heard in round ${number}`;
    }
  }

  ui.savePicture = async (type) => {
    const graph = [...ui.graphs.values()].find(({ el }) => ui.isShown(el)) ?? ui.graphs.values().next().value;
    const view = graph.slotViews.get(graph.plot);
    const paintBehind = (fill) => ui.set(graph.plot, { background_fill_color: fill, border_fill_color: fill });
    paintBehind(colour("--canvas"));
    const picture = view.export(type);
    paintBehind(null);
    const blob = type === "svg"
      ? new Blob([picture.ctx.get_serialized_svg(true)], { type: "image/svg+xml" })
      : await picture.to_blob();
    ui.download(`freshcast.${type}`, blob);
  };

  ui.defineModel("Graph", ui.models.Markup, GraphView, ({ Str, Int, Bool }) => ({
    clock: [Str, ""],
    scene: [Str, "null"],
    film: [Str, "null"],
    overlay: [Str, "null"],
    selected: [Int, -1],
    drag: [Str, "pan"],
    reports: [Bool, false],
  }));
})();
