// Draws the replay's map: the cells once, then the users and requests of each frame.
const outcomeColours = { hard: "#0b5c94", soft: "#e69f00", miss: "#c2184a" };

// positionAt is [x, y], not wrapped, or null while the user is absent.
function positionAt(legs, time) {
  let low = 0;
  for (let high = legs.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (legs[middle][1] < time) low = middle + 1;
    else high = middle;
  }
  return low < legs.length && legs[low][0] <= time ? positionOn(legs[low], time) : null;
}

function positionOn([start, end, x0, y0, x1, y1], time) {
  const part = end > start ? (time - start) / (end - start) : 0;
  return [x0 + part * (x1 - x0), y0 + part * (y1 - y0)];
}

// wholeView is the area if the users keep to it. Real traces and sites may lie
// anywhere: then it is where the users go, and the cell nearest to there.
function wholeView({ width, height, torus, users, cells }) {
  if (torus) return { x: width / 2, y: height / 2, width, height, area: true };
  const points = users.flatMap((user) => user.legs.flatMap((leg) => [leg.slice(2, 4), leg.slice(4)]));
  if (!points.length) points.push(...cells.map((cell) => cell.slice(1, 3)));
  const area = points.every(([x, y]) => x >= 0 && x <= width && y >= 0 && y <= height);
  if (area) points.push([0, 0], [width, height]);
  const bounds = (axis) => points.reduce(([low, high], p) => [Math.min(low, p[axis]), Math.max(high, p[axis])], [Infinity, -Infinity]);
  const middle = (axis) => (bounds(axis)[0] + bounds(axis)[1]) / 2;
  const nearest = cells[nearestCell(cells, middle(0), middle(1))];
  if (nearest) points.push([nearest[1], nearest[2]]);
  const [spanX, spanY] = [0, 1].map((axis) => bounds(axis)[1] - bounds(axis)[0]);
  const margin = 0.08 * Math.max(spanX, spanY, 1) + (area || !nearest ? 0 : 2 * nearest[3]);
  return { x: middle(0), y: middle(1), width: spanX + margin, height: spanY + margin, area };
}

// coreView frames the movement within four times the median distance from its middle.
function coreView({ users, duration }) {
  const points = users.flatMap(({ legs }) => [0.1, 0.3, 0.5, 0.7, 0.9].map((part) => positionAt(legs, part * duration))).filter(Boolean);
  if (!points.length) return null;
  const sorted = (some, axis) => some.map((point) => point[axis]).sort((a, b) => a - b);
  const [x, y] = [0, 1].map((axis) => sorted(points, axis)[points.length >> 1]);
  const distance = (point) => Math.hypot(point[0] - x, point[1] - y);
  const reach = 4 * points.map(distance).sort((a, b) => a - b)[points.length >> 1];
  const [xs, ys] = [0, 1].map((axis) => sorted(points.filter((point) => distance(point) <= reach), axis));
  const [width, height] = [xs.at(-1) - xs[0], ys.at(-1) - ys[0]];
  const margin = 0.2 * Math.max(width, height);
  return { x: xs[0] + width / 2, y: ys[0] + height / 2, width: width + margin, height: height + margin };
}

function nearestCell(cells, x, y) {
  const distance = (i) => Math.hypot(cells[i][1] - x, cells[i][2] - y);
  return cells.reduce((best, _, i) => (distance(i) < distance(best) ? i : best), 0);
}

class CellMap {
  constructor(canvas, data) {
    Object.assign(this, { canvas, data, view: wholeView(data), core: coreView(data), backdrop: document.createElement("canvas") });
  }

  // layOut fits the canvas to the page and draws all that does not move.
  // A zoom of 0 frames the core.
  layOut(scheme, selected, zoom) {
    const { canvas, backdrop, view, data } = this;
    const cell = data.cells[selected];
    this.ratio = window.devicePixelRatio || 1;
    this.width = canvas.clientWidth || 300;
    this.height = Math.round(this.width * Math.min(Math.max(view.height / view.width, 0.5), 1));
    canvas.width = backdrop.width = Math.round(this.width * this.ratio);
    canvas.height = backdrop.height = Math.round(this.height * this.ratio);
    const frame = zoom ? view : this.core;
    this.scale = (zoom || 1) * Math.min(this.width / frame.width, this.height / frame.height);
    this.centre = zoom > 1 && cell ? this.wrap([cell[1], cell[2]]) : [frame.x, frame.y];

    const pen = this.pen(backdrop);
    pen.fillStyle = view.area ? "#f7f8fa" : "#fff";
    pen.fillRect(0, 0, this.width, this.height);
    pen.fillStyle = "#fff";
    if (view.area) pen.fillRect(...this.areaBox());
    pen.save();
    this.clip(pen);
    this.drawRanges(pen, selected);
    pen.restore();
    this.drawSites(pen, scheme, selected);
    this.drawScale(pen);
  }

  pen(canvas) {
    const pen = canvas.getContext("2d");
    pen.setTransform(this.ratio, 0, 0, this.ratio, 0, 0);
    pen.font = "11px system-ui, sans-serif";
    pen.lineJoin = pen.lineCap = "round";
    return pen;
  }

  toScreen([x, y]) {
    return [this.width / 2 + (x - this.centre[0]) * this.scale, this.height / 2 - (y - this.centre[1]) * this.scale];
  }

  cellAt(x, y) {
    return nearestCell(this.data.cells, this.centre[0] + (x - this.width / 2) / this.scale, this.centre[1] - (y - this.height / 2) / this.scale);
  }

  wrap([x, y]) {
    const { torus, width, height } = this.data;
    return torus ? [x - width * Math.floor(x / width), y - height * Math.floor(y / height)] : [x, y];
  }

  // images are the screen positions at which a point of a torus repeats.
  images(point) {
    const { torus, width, height } = this.data;
    const [x, y] = this.wrap(point);
    const steps = torus ? [0, -1, 1] : [0];
    return steps.flatMap((i) => steps.map((j) => this.toScreen([x + i * width, y + j * height])));
  }

  areaBox() {
    return [...this.toScreen([0, this.data.height]), this.data.width * this.scale, this.data.height * this.scale];
  }

  clip(pen) {
    if (!this.data.torus) return;
    pen.beginPath();
    pen.rect(...this.areaBox());
    pen.clip();
  }

  shows([x, y], reach) {
    return x > -reach && x < this.width + reach && y > -reach && y < this.height + reach;
  }

  // drawRanges shades all that is covered alike, and in grey: colour is for the requests.
  drawRanges(pen, selected) {
    const discs = this.data.cells.flatMap(([, x, y, range], i) => {
      const radius = Math.min(range * this.scale, 1e5);
      return this.images([x, y]).filter((at) => this.shows(at, radius)).map((at) => {
        const path = new Path2D();
        path.arc(...at, radius, 0, 2 * Math.PI);
        return { path, chosen: i === selected };
      });
    });
    pen.fillStyle = "#e9edf1";
    for (const { path } of discs) pen.fill(path);
    for (const { path, chosen } of discs) {
      pen.strokeStyle = chosen ? "#47617a" : "#47617a2e";
      if (chosen || discs.length <= 200) pen.stroke(path);
    }
  }

  // drawSites also names the first contents of the chosen cell, and of all if few are in view.
  drawSites(pen, scheme, selected) {
    const sites = this.data.cells.map((cell, i) => ({ i, at: this.images(cell.slice(1, 3))[0] })).filter(({ at }) => this.shows(at, 0));
    sites.sort((a, b) => (b.i === selected) - (a.i === selected));
    this.labels = [];
    const size = sites.length > 200 ? 1.5 : 4.5;
    const taken = sites.map(({ at: [x, y] }) => [x - size, y - size, x + size, y + size]);
    taken.push([0, this.height - 16, this.width / 5 + 60, this.height]); // the scale
    for (const { i, at: [x, y] } of sites) {
      pen.fillStyle = sites.length > 200 && i !== selected ? "#a9b5c1" : "#47617a";
      pen.fill(new Path2D(`M${x} ${y - size}l${size} ${1.8 * size}h${-2 * size}z`));
      if (!scheme?.holds?.[i] || (sites.length > this.width / 75 && i !== selected)) continue;
      const text = this.label(pen, scheme.holds[i], scheme.held?.[i] ?? 0);
      const width = pen.measureText(text).width;
      const left = Math.min(Math.max(x - width / 2, 2), this.width - width - 2);
      const box = [y + 7, y - 21]
        .map((top) => [left - 3, top, left + width + 3, top + 14])
        .find((a) => a[1] > 0 && a[3] < this.height && !taken.some((b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]));
      if (!box) continue;
      taken.push([box[0] - 6, box[1] - 4, box[2] + 6, box[3] + 4]);
      this.labels.push({ text, box });
    }
  }

  // drawLabels comes last, since other marks would make the text unreadable.
  drawLabels(pen) {
    for (const { text, box: [left, top, right, bottom] } of this.labels) {
      pen.fillStyle = "#fff";
      pen.fillRect(left, top, right - left, bottom - top);
      pen.fillStyle = "#47617a";
      pen.fillText(text, left + 3, bottom - 3);
    }
  }

  label(pen, holds, held) {
    const names = holds.map((content) => this.data.contents[content]);
    while (names.length > 1 && pen.measureText(names.join(", ")).width > this.width / 9) names.pop();
    return names.join(", ") + (names.length < held ? " …" : "");
  }

  drawScale(pen) {
    const most = this.width / 5 / this.scale;
    const power = 10 ** Math.floor(Math.log10(most));
    const metres = power * [5, 2, 1].find((factor) => factor * power <= most * 1.001);
    pen.fillStyle = "#1c2530";
    pen.fillRect(8, this.height - 8, metres * this.scale, 2);
    pen.fillText(metres >= 1000 ? `${metres / 1000} km` : `${+metres.toPrecision(1)} m`, 14 + metres * this.scale, this.height - 4);
  }

  // drawFrame shows the users at a time, and the requests settled until then.
  drawFrame(time, requests) {
    const pen = this.pen(this.canvas);
    const recent = this.data.duration / 60;
    pen.drawImage(this.backdrop, 0, 0, this.width, this.height);
    pen.save();
    this.clip(pen);
    for (const { legs } of this.data.users) this.drawTrail(pen, legs, time - recent, time);
    for (const request of requests) {
      const fresh = Math.max(0, 1 - (time - request.time) / recent) || 0;
      pen.globalAlpha = Math.max(0.8, Math.sqrt(fresh));
      if (request.at) this.drawOutcome(pen, request.outcome, this.toScreen(this.wrap(request.at)), Math.min(3, this.width / 150) + 4 * fresh);
    }
    pen.restore();
    Object.assign(pen, { strokeStyle: "#1c2530", lineWidth: 1.6 });
    for (const { legs } of this.data.users) {
      const at = positionAt(legs, time);
      if (!at) continue;
      pen.beginPath();
      pen.arc(...this.toScreen(this.wrap(at)), 3.6, 0, 2 * Math.PI);
      pen.stroke();
    }
    this.drawLabels(pen);
  }

  drawTrail(pen, legs, since, until) {
    Object.assign(pen, { strokeStyle: "#1c253066", lineWidth: 1.2 });
    pen.beginPath();
    for (const leg of legs.filter(([start, end]) => end > since && start < until)) {
      const [from, to] = [positionOn(leg, Math.max(leg[0], since)), positionOn(leg, Math.min(leg[1], until))];
      for (const [x, y] of this.images(to)) {
        pen.moveTo(x, y);
        pen.lineTo(x + (from[0] - to[0]) * this.scale, y - (from[1] - to[1]) * this.scale);
      }
    }
    pen.stroke();
  }

  drawOutcome(pen, outcome, [x, y], size) {
    pen.fillStyle = pen.strokeStyle = outcomeColours[outcome];
    if (outcome === "miss") {
      const arm = 0.8 * size;
      pen.lineWidth = 0.6 + size / 5;
      pen.stroke(new Path2D(`M${x - arm} ${y - arm}l${2 * arm} ${2 * arm}m0 ${-2 * arm}l${-2 * arm} ${2 * arm}`));
    } else if (outcome === "soft") {
      const arm = 1.3 * size;
      pen.fill(new Path2D(`M${x - arm} ${y}l${arm} ${arm}l${arm} ${-arm}l${-arm} ${-arm}z`));
    } else {
      pen.beginPath();
      pen.arc(x, y, size, 0, 2 * Math.PI);
      pen.fill();
    }
  }
}
