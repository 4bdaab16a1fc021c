// The clock that graphs, charts and tables follow, and the controls that drive it.
(() => {
  const { ui } = window.freshcast;
  const ROUND_MS = 1100;
  const TRAVEL = 0.6; // The share of a round that the news spends on its way.
  const clocks = new Map();

  /** The calls of `round` are lit. Their news has arrived once `progress` is 1. */
  class Clock {
    round = 0;
    progress = 1;
    last = 0;
    loop = -1;
    speed = 1;
    playing = false;
    listeners = new Set();

    follow(listener) {
      this.listeners.add(listener);
      return () => this.listeners.delete(listener);
    }
    announce() {
      this.listeners.forEach((listener) => listener(this));
    }
    seek(round) {
      cancelAnimationFrame(this.frame);
      this.round = Math.max(0, Math.min(this.last, round));
      this.progress = 1;
      this.playing = false;
      this.announce();
    }
    /** The round after this one: an endless schedule goes back to where its pattern began. */
    next() {
      if (this.round < this.last) return this.round + 1;
      return this.loop >= 0 ? this.loop + 1 : null;
    }
    step() {
      this.playing = false;
      this.advance();
    }
    play() {
      if (this.next() === null) this.round = 0;
      this.playing = true;
      this.advance();
    }
    advance(start = performance.now()) {
      cancelAnimationFrame(this.frame);
      const round = this.next();
      if (round === null) return this.seek(this.round);
      this.round = round;
      const tick = () => {
        const now = performance.now();
        const part = ((now - start) * this.speed) / ROUND_MS;
        if (this.playing && part >= 1 && this.progress === 1) return this.advance(now);
        this.progress = ui.reducedMotion() ? 1 : Math.min(1, part / (this.playing ? TRAVEL : TRAVEL / 2));
        if (this.playing || this.progress < 1) this.frame = requestAnimationFrame(tick);
        this.announce();
      };
      this.progress = 0;
      tick();
    }
  }

  ui.clock = (name) => clocks.get(name) ?? clocks.set(name, new Clock()).get(name);

  class PlayerView extends ui.RegionView {
    after_render() {
      const clock = (this.clock = ui.clock(this.model.clock));
      const speeds = this.part("speed");
      const changeSpeed = (by) => {
        speeds.selectedIndex = Math.max(0, Math.min(speeds.length - 1, speeds.selectedIndex + by));
        clock.speed = Number(speeds.value);
      };
      const commands = {
        start: () => clock.seek(0),
        back: () => clock.seek(clock.round - 1),
        play: () => (clock.playing ? clock.seek(clock.round) : clock.play()),
        forward: () => clock.step(),
        end: () => clock.seek(clock.last),
        slower: () => changeSpeed(-1),
        faster: () => changeSpeed(1),
      };
      this.el.addEventListener("click", ({ target }) => commands[target.closest("button")?.dataset.part]?.());
      this.part("scrub").addEventListener("input", ({ target }) => clock.seek(Number(target.value)));
      speeds.addEventListener("change", () => changeSpeed(0));
      this.unfollow = clock.follow(() => this.show());
      this.on_change(this.model.properties.cue, () => this.takeCue());
      this.takeCue();
    }
    part(name) {
      return this.el.querySelector(`[data-part=${name}]`);
    }
    takeCue() {
      const { last, loop, round, play } = JSON.parse(this.model.cue);
      Object.assign(this.clock, { last, loop });
      this.el.querySelectorAll("button, input").forEach((control) => (control.disabled = last === 0));
      this.part("scrub").max = last;
      this.shown = null;
      this.reported = round;
      this.clock.seek(round);
      // After a pause, in which the start can be seen and the HTML around the player arrives.
      clearTimeout(this.starting);
      const start = () => ui.isShown(this.el) && this.clock.round === round && this.clock.play();
      if (play && last > 0 && !ui.reducedMotion()) this.starting = setTimeout(start, 700);
    }
    // Python is told where the player stands when it stops, or just before the next action.
    report = () => {
      if (this.reported !== this.clock.round) ui.act(`${this.model.clock}.round`, (this.reported = this.clock.round));
    };
    show() {
      const { round, last, playing } = this.clock;
      if (this.shown === `${round} ${playing}`) return;
      this.shown = `${round} ${playing}`;
      if (playing && !ui.isShown(this.el)) return this.clock.seek(round);
      this.el.classList.toggle("playing", playing);
      this.part("verb").textContent = playing ? "Pause" : "Play";
      this.part("round").textContent = round;
      this.part("last").textContent = last;
      this.part("scrub").value = round;
      this.part("scrub").style.setProperty("--filled", `${last ? (100 * round) / last : 0}%`);
      markRows(this.model.clock);
      ui.defer(this.report, playing ? undefined : 300);
    }
    remove() {
      this.unfollow?.();
      this.clock?.seek(0);
      super.remove();
    }
  }

  /** In a list marked data-clock, the item that holds the clock's round is current. A click goes to it. */
  function markRows(name) {
    for (const list of document.querySelectorAll(`[data-clock="${name}"]`)) {
      const row = list.querySelector(`[data-round="${ui.clock(name).round}"]`);
      list.querySelector("[aria-current]")?.removeAttribute("aria-current");
      if (!row) continue;
      row.setAttribute("aria-current", "step");
      list.scrollTop = row.offsetTop - list.clientHeight / 2 + row.clientHeight / 2;
    }
  }
  document.addEventListener("freshcast:rendered", ({ target }) => {
    const list = target.querySelector("[data-clock]");
    if (list) markRows(list.dataset.clock);
  });
  document.addEventListener("click", ({ target }) => {
    const list = target.closest("[data-clock]");
    const row = target.closest("[data-round]");
    if (list && row) ui.clock(list.dataset.clock).seek(Number(row.dataset.round));
  });

  ui.defineModel("Controls", ui.models.Markup, PlayerView, ({ Str }) => ({ clock: [Str, ""], cue: [Str, "{}"] }));
})();
