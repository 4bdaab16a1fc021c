// Files in (chosen, dropped or pasted) and out, and the two switches that need no Python.
(() => {
  const freshcast = window.freshcast;
  const { ui } = freshcast;
  const root = document.documentElement;
  const THEME_KEY = "freshcast:theme";

  function sendFile(file) {
    const input = document.querySelector("input[type=file][data-action]");
    if (!file || !input) return;
    const send = (data) => ui.act(input.dataset.action, { name: file.name, size: file.size, data });
    // Python refuses by the size alone, so that a huge file is never read into memory.
    if (file.size > Number(input.dataset.limit)) return send(null);
    const reader = new FileReader();
    reader.onload = () => send(reader.result.slice(reader.result.lastIndexOf(",") + 1));
    reader.onerror = () => send(null);
    reader.readAsDataURL(file);
  }

  document.addEventListener("change", ({ target }) => {
    if (target.type !== "file") return;
    sendFile(target.files[0]);
    target.value = "";
  });

  const carriesFiles = (event) => event.dataTransfer?.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    root.classList.add("dropping");
  });
  document.addEventListener("dragleave", (event) => event.relatedTarget || root.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    root.classList.remove("dropping");
    if (!carriesFiles(event)) return;
    event.preventDefault();
    sendFile(event.dataTransfer.files[0]);
  });

  const LONG_PASTE = 100_000; // A text box this full would make the whole page sluggish.
  document.addEventListener("paste", (event) => {
    const { target, clipboardData } = event;
    const text = clipboardData.getData("text/plain");
    const takesNetworks = target.dataset?.live !== undefined && text.length > LONG_PASTE;
    if (target.closest?.("input, textarea, dialog") && !takesNetworks) return;
    event.preventDefault();
    sendFile(text.trim() ? new File([text], "the pasted text") : clipboardData.files[0]);
  });

  ui.download = (name, blob) => {
    const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(blob) });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  };
  freshcast.on("download", ({ name, text, type }) => ui.download(name, new Blob([text], { type })));

  const commands = {
    theme() {
      root.dataset.theme = ui.isDark() ? "light" : "dark";
      try {
        localStorage.setItem(THEME_KEY, root.dataset.theme);
      } catch {
        // With storage blocked the choice lasts for this visit.
      }
    },
    present: (button) => button.setAttribute("aria-pressed", root.classList.toggle("presenting")),
    choose: () => document.querySelector("input[type=file][data-action]").click(),
    top: () => scrollTo({ top: 0 }), // In one column, the graph is above the controls.
    png: () => ui.savePicture("png"),
    svg: () => ui.savePicture("svg"),
  };
  document.addEventListener("click", ({ target }) => {
    const button = target.closest("[data-command]");
    commands[button?.dataset.command]?.(button);
  });

  try {
    const theme = localStorage.getItem(THEME_KEY);
    if (theme === "light" || theme === "dark") root.dataset.theme = theme;
  } catch {
    // The system's setting applies.
  }
})();
