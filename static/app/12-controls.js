// One set of listeners serves every control: see freshcast_app.ui.html for the attributes.
(() => {
  const freshcast = window.freshcast;
  const { ui } = freshcast;
  const TYPING_PAUSE = 200;

  const isField = (element) => element.matches("input, select, textarea");

  function report(field) {
    const value = field.type === "checkbox" ? field.checked : field.value;
    if ("live" in field.dataset) (field.sentValues ??= []).push(value);
    ui.act(field.dataset.action, value);
  }

  function openDialog(id) {
    const dialog = document.getElementById(id);
    if (dialog && !dialog.open) dialog.showModal();
  }

  document.addEventListener("click", ({ target }) => {
    if (target.nodeName === "DIALOG") return target.close(); // The backdrop: the content is in a child.
    const control = target.closest("button, a, [role=button]");
    if (!control) return;
    const { action, value, dialog, close } = control.dataset;
    if (close !== undefined) control.closest("dialog")?.close();
    if (action) ui.act(action, value ?? null);
    if (dialog) openDialog(dialog);
  });

  document.addEventListener("input", ({ target }) => {
    if (target.dataset.live === undefined) return;
    ui.defer((target.report ??= () => report(target)), TYPING_PAUSE);
  });

  document.addEventListener("change", ({ target }) => {
    if (!target.dataset.action || target.type === "file") return;
    if ("live" in target.dataset) ui.flush();
    else report(target);
  });

  document.addEventListener("submit", (event) => {
    const form = event.target;
    if (!form.dataset.action) return;
    event.preventDefault();
    ui.act(form.dataset.action, Object.fromEntries(new FormData(form)));
  });

  document.addEventListener("animationend", ({ target }) => {
    if (target.matches(".notice.passing")) target.querySelector("button").click();
  });

  // A button that has the focus only because it was clicked leaves Space and the arrows to the player.
  let clicked = null;
  document.addEventListener("pointerdown", ({ target }) => (clicked = target.closest("button")));
  document.addEventListener("focusout", ({ target }) => target === clicked && (clicked = null));

  /** Arrow keys move along a row of tabs. */
  function walkTabs(event) {
    const tabs = [...event.target.closest("[role=tablist]").querySelectorAll("[role=tab]")];
    const here = tabs.indexOf(event.target);
    const there = { ArrowRight: here + 1, ArrowLeft: here - 1, Home: 0, End: -1 }[event.key];
    if (there === undefined) return false;
    const tab = tabs.at(there % tabs.length);
    tab.focus();
    tab.click();
    return true;
  }

  /** A key presses the visible button that names it in aria-keyshortcuts. */
  function pressShortcut(event) {
    const { target, key } = event;
    const command = event.ctrlKey || event.metaKey;
    const letter = /^[a-z]$/i.test(key);
    const name = [
      command && "Control",
      event.altKey && "Alt",
      event.shiftKey && (letter || key.length > 1) && "Shift",
      letter ? key.toUpperCase() : ({ " ": "Space", "+": "Plus" }[key] ?? key),
    ]
      .filter(Boolean)
      .join("+");
    const chooser = target.matches("[type=range], [type=radio], [type=checkbox]");
    if (isField(target) && name !== "Control+Enter") {
      if (!chooser || key.length > 1 || (key === " " && target.type !== "range")) return false;
    }
    if (key === " " && target !== clicked && target.matches("button, summary, a")) return false;
    const scope = document.querySelector("dialog[open]") ?? document;
    const button = [...scope.querySelectorAll(`[aria-keyshortcuts~="${CSS.escape(name)}"]`)].find(ui.isShown);
    button?.click();
    return Boolean(button);
  }

  document.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || !event.key) return;
    const walked = event.target !== clicked && event.target.matches("[role=tab]") && walkTabs(event);
    if (walked || pressShortcut(event)) event.preventDefault();
  });

  // Python's requests may overtake the HTML that they refer to, so they wait for it.
  let awaited = null;
  function whenPresent(id, use) {
    awaited = () => {
      const element = document.getElementById(id);
      if (!element) return;
      awaited = null;
      use(element);
    };
    awaited();
  }
  document.addEventListener("freshcast:rendered", () => awaited?.());

  freshcast.on("dialog", ({ id, open }) =>
    open ? whenPresent(id, () => openDialog(id)) : document.getElementById(id)?.close(),
  );
  freshcast.on("focus", (id) =>
    whenPresent(id, (element) => {
      element.focus();
      element.select?.();
    }),
  );
})();
