// A region shows HTML written by Python. It patches the DOM in place, so focus, scrolling and typing survive.
(() => {
  const { ui } = window.freshcast;
  const { DOMElementView } = Bokeh.require("core/dom_view");
  const { build_views, remove_views } = Bokeh.require("core/build_views");

  const label = (node) => node.id || node.dataset?.slot || node.classList?.[0] || "";
  const alike = (a, b) => a.nodeName === b.nodeName && label(a) === label(b);

  function morphChildren(parent, wanted) {
    let cursor = parent.firstChild;
    for (const next of [...wanted.childNodes]) {
      let match = cursor;
      while (match && label(next) && !alike(match, next)) match = match.nextSibling;
      if (!match || !alike(match, next)) {
        parent.insertBefore(next, cursor);
        continue;
      }
      while (match.previousSibling && cursor !== match) {
        cursor = cursor.nextSibling;
        cursor.previousSibling.remove();
      }
      morph(match, next);
      cursor = match.nextSibling;
    }
    while (cursor) {
      const spare = cursor;
      cursor = cursor.nextSibling;
      spare.remove();
    }
  }

  function morph(node, next) {
    if (node.nodeType !== Node.ELEMENT_NODE) {
      if (node.data !== next.data) node.data = next.data;
      return;
    }
    if ("keep" in node.dataset || node.isEqualNode(next)) return;
    const before = { value: node.defaultValue, checked: node.defaultChecked };
    // Whether a dialog or a disclosure is open is the user's choice.
    for (const name of node.getAttributeNames()) {
      if (name !== "open" && !next.hasAttribute(name)) node.removeAttribute(name);
    }
    for (const { name, value } of next.attributes) {
      if (name !== "open" && node.getAttribute(name) !== value) node.setAttribute(name, value);
    }
    if (!("slot" in node.dataset)) morphChildren(node, next);

    if (node.nodeName === "SELECT") {
      node.selectedIndex = Math.max(
        0,
        [...node.options].findIndex((option) => option.defaultSelected),
      );
    }
    if (node.defaultChecked !== before.checked) node.checked = node.defaultChecked;
    if (node.defaultValue !== before.value && !isEcho(node)) node.value = node.defaultValue;
  }

  /** Python repeats what was typed a moment later, when the user may have typed on. */
  function isEcho(field) {
    const position = field.sentValues?.indexOf(field.defaultValue) ?? -1;
    field.sentValues?.splice(0, position < 0 ? Infinity : position + 1);
    return position >= 0;
  }

  ui.RegionView = class extends DOMElementView {
    slotViews = new Map();

    initialize() {
      super.initialize();
      this.el.className = this.model.css_class;
      this.mark_finished();
    }
    children_views() {
      return [...this.slotViews.values()];
    }
    slotModels() {
      return new Map(this.model.slots instanceof Map ? this.model.slots : Object.entries(this.model.slots));
    }
    async lazy_initialize() {
      await super.lazy_initialize();
      await this.buildSlots();
    }
    // A view is built when its slot first shows, because a plot that changes before it is drawn stays blank.
    buildSlots() {
      const build = () => {
        const isWanted = ([name, model]) =>
          this.slotViews.has(model) || this.model.html.includes(`data-slot="${name}"`);
        const wanted = [...this.slotModels()].filter(isWanted).map(([, model]) => model);
        return build_views(this.slotViews, wanted, { parent: this });
      };
      return (this.building = Promise.resolve(this.building).then(build));
    }
    connect_signals() {
      super.connect_signals();
      const { html, slots } = this.model.properties;
      const update = () => void this.buildSlots().then(() => this._was_built && this.refresh());
      this.on_change([html, slots], update);
    }
    render() {
      const template = document.createElement("template");
      template.innerHTML = this.model.html;
      morphChildren(this.el, template.content);
    }
    // Slots are filled once the region is in the page, since Bokeh's plots measure themselves.
    r_after_render() {
      this.fillSlots();
      this._was_built = true;
      this.after_render();
    }
    refresh() {
      this.render();
      this.fillSlots();
      this.after_refresh();
    }
    after_refresh() {
      this.el.dispatchEvent(new CustomEvent("freshcast:rendered", { bubbles: true }));
    }
    fillSlots() {
      const holders = [...this.el.querySelectorAll("[data-slot]")].filter((holder) => {
        const outer = holder.parentElement.closest("[data-slot]");
        return !outer || !this.el.contains(outer);
      });
      for (const holder of holders) {
        const view = this.slotViews.get(this.slotModels().get(holder.dataset.slot));
        if (!view || view.el.parentNode === holder) continue;
        holder.replaceChildren(view.el);
        if (view._was_built) {
          view.refresh?.();
        } else {
          view.render();
          view.r_after_render();
        }
      }
    }
    remove() {
      remove_views(this.slotViews);
      super.remove();
    }
  };

  ui.defineModel("Markup", Bokeh.require("model").Model, ui.RegionView, ({ Str, Dict, AnyRef }) => ({
    html: [Str, ""],
    css_class: [Str, ""],
    slots: [Dict(AnyRef()), {}],
  }));
})();
