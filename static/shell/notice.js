// The shell's two voices: a notice that asks for a decision, and a quiet line on working offline.

const byId = (id) => document.getElementById(id);
const notices = new Map();

// `actions` maps a button's label to what it does. Either dismisses the notice and shows any older one.
function showNotice(subject, text, actions) {
  notices.delete(subject);
  notices.set(subject, { text, actions });
  drawNotice();
}

function drawNotice() {
  const [subject, notice] = [...notices].pop() ?? [];
  byId("notice").hidden = !notice;
  if (!notice) return;
  byId("notice-text").textContent = notice.text;
  const buttons = Object.entries(notice.actions).map(([label, act]) => {
    const onclick = () => {
      notices.delete(subject);
      drawNotice();
      act();
    };
    return Object.assign(document.createElement("button"), { className: "button", textContent: label, onclick });
  });
  byId("notice-actions").replaceChildren(...buttons);
}

function showStatus(text) {
  byId("offline-status").textContent = text;
}

function reload() {
  location.reload();
}
