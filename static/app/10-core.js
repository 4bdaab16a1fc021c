// What the page's other scripts share. The standalone figure uses them too, with no Python behind it.
(() => {
  const freshcast = (window.freshcast ??= { send() {}, on() {} });
  const pending = new Set();
  const themeListeners = new Set();
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const still = matchMedia("(prefers-reduced-motion: reduce)");

  const ui = (freshcast.ui = {
    models: {},

    /** Tell Python what the user did, after anything that was still waiting to be told. */
    act(action, value = null) {
      ui.flush();
      freshcast.send("ui", { action, value });
    },
    /** Run `report` before the next action, or after `delay` ms if one is given. */
    defer(report, delay) {
      pending.add(report);
      clearTimeout(report.timer);
      if (delay !== undefined) report.timer = setTimeout(() => pending.delete(report) && report(), delay);
    },
    flush() {
      const reports = [...pending];
      pending.clear();
      reports.forEach((report) => report());
    },

    /** Turn a CSS variable's name into its colour. Any other colour is returned as it is. */
    colour(name) {
      if (!name.startsWith("--")) return name;
      return getComputedStyle(document.documentElement).getPropertyValue(name).trim();
    },
    isDark: () => (document.documentElement.dataset.theme ?? (dark.matches ? "dark" : "light")) === "dark",
    onTheme(listener) {
      themeListeners.add(listener);
      return () => themeListeners.delete(listener);
    },
    reducedMotion: () => still.matches,
    isShown: (element) => element.getClientRects().length > 0,

    /** Change a Bokeh model on the screen alone: Python hears nothing of it. */
    set: (model, values) => model.setv(values, { sync: false, check_eq: false }),

    /** Register the browser's half of a model in freshcast_app.ui.models. */
    defineModel(name, Base, View, properties) {
      class Model extends Base {}
      Model.__name__ = name;
      Model.__module__ = "freshcast_app.ui.models";
      Model.prototype.default_view = View;
      Model.define(properties);
      Bokeh.require("base").register_models([Model]);
      ui.models[name] = Model;
    },
  });

  const themeChanged = () => themeListeners.forEach((listener) => listener());
  dark.addEventListener("change", themeChanged);
  new MutationObserver(themeChanged).observe(document.documentElement, { attributeFilter: ["data-theme"] });
})();
