// Storage, history and the clipboard, on behalf of freshcast_app.sharing. docs/sharing.md has the format.
(() => {
  const freshcast = window.freshcast;
  const { ui } = freshcast;
  const PREFIX = "freshcast:work:";
  const HANDOVER = "freshcast:handover";
  const EDITING_PAUSE = 1000;
  const LONGEST_UNSAVED = 10_000;

  /** Even naming localStorage throws where it is blocked. */
  function attempt(action) {
    try {
      return action();
    } catch {
      return null;
    }
  }

  // What this page last knew each record to hold. It never writes over anything else.
  const known = new Map();

  function records() {
    return attempt(() => {
      const keys = Object.keys(localStorage).filter((name) => name.startsWith(PREFIX));
      const found = keys.map((name) => [name.slice(PREFIX.length), localStorage.getItem(name)]);
      for (const [key, text] of found) if (!known.has(key)) known.set(key, text);
      return Object.fromEntries(found);
    });
  }

  function write(key, text) {
    try {
      const stored = localStorage.getItem(PREFIX + key);
      if (stored !== null && stored !== known.get(key)) return "changed";
      localStorage.setItem(PREFIX + key, text);
      known.set(key, text);
      return "saved";
    } catch (error) {
      return error.name === "QuotaExceededError" ? "full" : "blocked";
    }
  }

  // The tab's name is in sessionStorage only between two pages, so that a duplicated tab gets its own.
  const handover = attempt(() => JSON.parse(sessionStorage.getItem(HANDOVER)));
  const tab = typeof handover?.tab === "string" ? handover.tab : crypto.getRandomValues(new Uint32Array(2)).join("-");
  const clearHandover = () => attempt(() => sessionStorage.removeItem(HANDOVER));
  clearHandover();
  addEventListener("pageshow", clearHandover);
  addEventListener("pagehide", () => {
    // Keys pressed in the last moment have not reached Python yet.
    const field = document.getElementById("text");
    const unsent = field && field.value !== field.defaultValue.replace(/\r\n?/g, "\n");
    const typed = field ? (unsent ? field.value : null) : handover?.typed;
    attempt(() => sessionStorage.setItem(HANDOVER, JSON.stringify({ tab, key: marked(), typed })));
  });

  let visit = 0;
  const marked = () => (typeof history.state?.work === "string" ? history.state.work : null);
  const bareAddress = () => location.href.split("#")[0];
  const place = () => ({ visit, key: marked(), fragment: location.hash.slice(1), records: records() });

  function arrive() {
    ui.flush();
    visit += 1;
    freshcast.send("work.arrive", place());
  }
  // Pasting a link into the address bar fires this too, with no state.
  addEventListener("popstate", arrive);

  freshcast.on("work.mark", (mark) => {
    if (mark.visit === visit && mark.key !== marked()) attempt(() => history.replaceState({ work: mark.key }, ""));
  });
  freshcast.on("work.go", (key) => {
    history.pushState({ work: key }, "", bareAddress());
    arrive();
  });

  let timer = null;
  let deadline = 0;
  let failed = false;
  const askToStay = (event) => event.preventDefault();
  const guard = () => (timer || failed ? addEventListener : removeEventListener)("beforeunload", askToStay);
  const saveNow = () => freshcast.send("work.due");

  function wait(waiting) {
    if (!timer) deadline = performance.now() + LONGEST_UNSAVED;
    clearTimeout(timer);
    timer = waiting ? setTimeout(saveNow, Math.min(EDITING_PAUSE, deadline - performance.now())) : null;
    guard();
  }
  freshcast.on("work.waiting", wait);
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden) return;
    ui.flush();
    saveNow();
  });

  freshcast.on("work.write", ({ key, text, edited }) => {
    const outcome = write(key, text);
    // The link in the address no longer says what is on the page.
    if (outcome === "saved" && key === marked() && location.hash) {
      attempt(() => history.replaceState(history.state, "", bareAddress()));
    }
    failed = edited && outcome !== "saved";
    wait(false);
    freshcast.send("work.written", { key, outcome });
  });
  freshcast.on("work.downloaded", () => {
    failed = false;
    guard();
  });

  freshcast.on("work.list", () => freshcast.send("work.records", records()));
  freshcast.on("work.delete", (key) => attempt(() => localStorage.removeItem(PREFIX + key)));

  const resumed = typeof handover?.typed === "string" && handover.key === marked();
  freshcast.send("work.start", { ...place(), tab, typed: resumed ? handover.typed : null });

  freshcast.send("share.address", bareAddress());

  const say = (text) => document.getElementById("share-status")?.replaceChildren(text);

  async function copy(link) {
    say("");
    try {
      await navigator.clipboard.writeText(link);
      return say("Link copied.");
    } catch {
      // Plain http has no clipboard API, and a browser may refuse it anywhere.
    }
    const field = document.getElementById("share-link");
    field?.focus();
    field?.select();
    const copied = field && attempt(() => document.execCommand("copy"));
    say(copied ? "Link copied." : "Not copied yet. Press Copy link, or copy the selected text.");
  }

  // Python's request may overtake the dialog that holds the link.
  let uncopied = null;
  function copyWhenShown() {
    const field = document.getElementById("share-link");
    if (uncopied === null || field?.value !== uncopied) return;
    uncopied = null;
    if (field.closest("dialog").open) copy(field.value);
  }
  document.addEventListener("freshcast:rendered", copyWhenShown);
  freshcast.on("share.copy", (link) => {
    uncopied = link;
    copyWhenShown();
  });

  document.addEventListener("click", ({ target }) => {
    if (target.closest("#share-copy")) copy(document.getElementById("share-link").value);
    if (target.id === "share-link") target.select();
  });
  const closed = ({ target }) => target.id === "share-dialog" && !target.open && freshcast.send("share.closed");
  document.addEventListener("close", closed, true);
})();
