// Plays the example that build/freshcast_site/preview.py has solved, until the app takes its place.
(() => {
  const preview = document.getElementById("preview");
  const part = (name) => document.getElementById(`preview-${name}`);
  const film = JSON.parse(preview.firstElementChild.dataset.film);
  let round = 0;
  let timer;

  function draw() {
    preview.querySelectorAll(".preview-node").forEach(({ children: [disc, number] }, node) => {
      const age = film.ages[round][node];
      [disc.style.fill, number.style.fill] = film.colours[age];
      number.textContent = age;
    });
    const calls = film.calls[round].map(String);
    for (const arrow of preview.querySelectorAll(".preview-call")) {
      arrow.classList.toggle("lit", calls.includes(arrow.dataset.call));
    }
    part("caption").textContent = film.captions[round];
    part("round").textContent = round;
  }

  function step() {
    if (!preview.isConnected) return clearInterval(timer);
    round = round + 1 < film.ages.length ? round + 1 : film.loop + 1;
    draw();
  }

  function toggle() {
    timer = timer ? clearInterval(timer) : setInterval(step, 900);
    part("play").parentElement.classList.toggle("playing", Boolean(timer));
    part("play").lastChild.textContent = timer ? "Pause" : "Play";
  }

  try {
    const theme = localStorage.getItem("freshcast:theme"); // Chosen in the app, on an earlier visit.
    if (theme === "light" || theme === "dark") document.documentElement.dataset.theme = theme;
  } catch (blocked) {}
  if (location.hash.length > 1) {
    document.getElementById("loading-hint").textContent = "Your link opens in a moment. Meanwhile, here is an example.";
  }
  part("play").onclick = toggle;
  draw();
  if (!matchMedia("(prefers-reduced-motion: reduce)").matches) toggle();
})();
