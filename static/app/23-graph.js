// The browser's half of freshcast_app.figures.graph: decides what to redraw when, and puts it into words.
(() => {
  const { ui } = window.freshcast;

  ui.graphs = new Map();

  class GraphView extends ui.LayersView {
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
        const round = arrived ? clock.round : clock.round - 1;
        const chain = this.reel && this.known(this.model.selected) ? this.reel.chain(this.model.selected, round) : [];
        this.numbers = this.reel?.numbers(round);
        this.drawNodes();
        this.drawRings();
        this.drawCalls(chain);
        this.describe(round, chain);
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
      else if (reel && this.known(selected) && selected !== scene.root)
        story = `No call has brought ${scene.names[selected]} news yet.`;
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
