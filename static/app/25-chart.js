// A Bokeh chart with rounds along its x axis: it takes the page's colours, follows the clock, and scrubs it.
(() => {
  const { ui } = window.freshcast;

  class ChartView extends ui.RegionView {
    after_render() {
      this.plot = this.slotModels().get("plot");
      this.plotView = this.slotViews.get(this.plot);
      this.clock = ui.clock(this.model.clock);
      this.surface = this.el.querySelector(".chart-surface");
      this.cleanups = [ui.onTheme(() => this.applyTheme()), this.clock.follow(() => this.moveCursor(false))];
      this.connect(this.plotView.repainted, () => this.moveCursor(true));
      this.on_change(this.plot.properties.renderers, () => this.applyTheme());
      this.applyTheme();
      for (const type of ["pointerdown", "pointermove"])
        this.surface.addEventListener(type, (event) => this.point(event));
      this.surface.addEventListener("pointerleave", () => (this.el.querySelector(".chart-tooltip").textContent = ""));
    }
    remove() {
      this.cleanups?.forEach((cleanup) => cleanup());
      super.remove();
    }

    /** A tag such as "line_color=--ink" ties a property to a CSS variable. */
    applyTheme() {
      for (const model of this.plot.references()) {
        for (const tag of model.tags ?? []) {
          const [name, variable] = String(tag).split("=");
          if (variable) ui.set(model, { [name]: ui.colour(variable) });
        }
      }
    }

    // The cursor is an element above the canvas, so that playing repaints no chart.
    moveCursor(always) {
      if (!always && this.round === this.clock.round) return;
      this.round = this.clock.round;
      const { bbox, x_scale } = this.plotView.frame;
      const left = x_scale.compute(this.round);
      Object.assign(this.el.querySelector(".chart-cursor").style, {
        left: `${left}px`,
        top: `${bbox.top}px`,
        height: `${left <= bbox.right + 1 ? bbox.height : 0}px`,
      });
    }

    point(event) {
      const box = this.surface.getBoundingClientRect();
      const { bbox, x_scale, y_scale } = this.plotView.frame;
      const [left, top] = [event.clientX - box.left, event.clientY - box.top];
      const tooltip = this.el.querySelector(".chart-tooltip");
      if (!bbox.contains(left, top)) return void (tooltip.textContent = "");
      const round = Math.round(x_scale.invert(left));
      if (event.buttons === 1) this.clock.seek(round);
      tooltip.textContent = this.reading(round, y_scale.invert(top));
    }

    /** The values under the pointer: every row's for curves, one row's for a heat map. */
    reading(round, height) {
      if (this.parsed !== this.model.readings) this.readings = JSON.parse((this.parsed = this.model.readings));
      const { rounds = [], rows = [], by_height } = this.readings;
      const column = rounds.findLastIndex((start) => start <= round);
      const chosen = by_height ? rows.slice(rows.length - 1 - Math.floor(height)).slice(0, 1) : rows;
      const values = chosen.filter(([, row]) => row[column] != null).map(([name, row]) => `${name} ${row[column]}`);
      return values.length ? `Round ${rounds[column]}: ${values.join(", ")}` : "";
    }
  }

  ui.defineModel("Chart", ui.models.Markup, ChartView, ({ Str }) => ({ clock: [Str, ""], readings: [Str, "{}"] }));
})();
