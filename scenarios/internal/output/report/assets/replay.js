// The replay's controls and lists. Users' text goes only into textContent.
function clockText(seconds) {
  const two = (n) => String(Math.floor(n)).padStart(2, "0");
  const days = Math.floor(seconds / 86400);
  return `${days ? days + " d " : ""}${two((seconds / 3600) % 24)}:${two((seconds / 60) % 60)}:${two(seconds % 60)}`;
}

function requestsOf(data, scheme) {
  return (scheme?.requests ?? []).map(([time, wait, user, content, taken]) => {
    const outcome = taken < 0 ? "miss" : taken === content ? "hard" : "soft";
    const [asked, got] = [data.contents[content], data.contents[taken]];
    const what = { hard: `got ${asked}`, soft: `took ${got} for ${asked}`, miss: `missed ${asked}` }[outcome];
    const text = `user ${data.users[user].id} ${what}${wait >= 0.5 ? ` after ${Math.round(wait)} s` : ""}`;
    return { time, outcome, text, at: positionAt(data.users[user].legs, time) };
  });
}

function holdsText(data, scheme, i) {
  if (!data.cells[i]) return "There is no cell.";
  const place = `At (${Math.round(data.cells[i][1])}, ${Math.round(data.cells[i][2])}), range ${+data.cells[i][3].toPrecision(3)} m.`;
  if (!scheme) return place;
  if (!scheme.holds) return `${place} An online cache: its contents keep changing.`;
  const names = scheme.holds[i].map((content) => data.contents[content]);
  const more = (scheme.held?.[i] ?? 0) - names.length;
  return `${place} Placed here: ${names.join(", ") || "nothing"}${more > 0 ? ` and ${more} more` : ""}.`;
}

function startReplay(data) {
  const [canvas, play, scrub, clock, schemes, speed, zoom, cell, holds, tally, log] =
    ["map", "play", "scrub", "clock", "scheme", "speed", "zoom", "cell", "holds", "tally", "log"].map((id) => document.getElementById(id));
  const map = new CellMap(canvas, data);
  let time = data.duration / 2; // paused half way, a still picture has something to show
  let requests = [];
  let frame = null;

  schemes.append(...[...data.schemes].sort((a, b) => a.place - b.place).map(({ name, place }) => new Option(name, place)));
  schemes.value = data.schemes[0]?.place; // the best
  cell.append(...data.cells.map(([number], i) => new Option(number, i)));
  const { view, core } = map;
  cell.value = nearestCell(data.cells, (core ?? view).x, (core ?? view).y);
  // A few far trips should not shrink a city to a speck.
  const shrunk = !view.area && core?.width && Math.max(core.width, core.height) < Math.max(view.width, view.height) / 2;
  if (shrunk) zoom.prepend(new Option("where most users are", 0, true, true));
  for (const seconds of [600, 180, 60, 20]) {
    const factor = +(data.duration / seconds).toPrecision(2);
    speed.append(new Option(`${factor}× real time`, factor, seconds === 60, seconds === 60));
  }
  for (const part of document.querySelectorAll(".served")) part.hidden = !data.schemes.length;

  function show() {
    const settled = requests.filter((request) => request.time <= time);
    map.drawFrame(time, settled);
    scrub.value = data.duration ? (1000 * time) / data.duration : 0;
    clock.textContent = clockText(data.start + time);
    scrub.setAttribute("aria-valuetext", clock.textContent);
    for (const row of tally.children) {
      const n = settled.filter((request) => request.outcome === row.className).length;
      row.lastChild.textContent = settled.length ? `${n} (${Math.round((100 * n) / settled.length)}%)` : "0";
    }
    log.replaceChildren(...settled.slice(-5).reverse().map(({ outcome, text }) =>
      Object.assign(document.createElement("li"), { className: outcome, textContent: text })));
  }

  function layOut() {
    const scheme = data.schemes.find(({ place }) => place === +schemes.value);
    requests = requestsOf(data, scheme);
    holds.textContent = holdsText(data, scheme, +cell.value);
    map.layOut(scheme, +cell.value, +zoom.value);
    show();
  }

  function pause() {
    cancelAnimationFrame(frame);
    frame = null;
    play.textContent = "Play";
  }

  function advance(before, now) {
    // A hidden tab gets no frames: do not leap ahead on its return.
    time = Math.min(data.duration, time + (Math.min(now - (before ?? now), 250) / 1000) * speed.value);
    show();
    if (time >= data.duration) pause();
    else frame = requestAnimationFrame((next) => advance(now, next));
  }

  play.addEventListener("click", () => {
    if (frame !== null) return pause();
    if (time >= data.duration) time = 0;
    play.textContent = "Pause";
    frame = requestAnimationFrame((now) => advance(null, now));
  });
  scrub.addEventListener("input", () => {
    time = (data.duration * scrub.value) / 1000;
    show();
  });
  canvas.addEventListener("click", (event) => {
    cell.value = map.cellAt(event.offsetX, event.offsetY);
    layOut();
  });
  for (const menu of [schemes, zoom, cell]) menu.addEventListener("change", layOut);
  window.addEventListener("resize", layOut);
  layOut();
}

{
  const data = document.getElementById("replay-data");
  if (data) startReplay(JSON.parse(data.textContent));
}
