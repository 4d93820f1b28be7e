"use strict";
// Paints the tree on the canvas. A vertex at (x, y) is at view.left + view.scale * x on the screen.

const tree = JSON.parse(document.getElementById("data").textContent);
const [ROOT, RELAY, LEAF, NOT_REACHED] = tree.roleWords.keys();
const vertices = [...tree.names.keys()];
const root = tree.roles.indexOf(ROOT);
const extent = {
  x: tree.x.reduce((a, b) => Math.max(a, b)),
  y: tree.y.reduce((a, b) => Math.max(a, b)),
};
const childCounts = vertices.map(() => 0);
tree.parents.forEach((parent, v) => (childCounts[parent] += parent !== v));
const byImportance = [...vertices].sort(
  (u, v) => tree.roles[u] - tree.roles[v] || childCounts[v] - childCounts[u],
);

const canvas = document.getElementById("picture");
const pen = canvas.getContext("2d");
const view = { left: 0, top: 0, scale: 1 };

const WIDTH_CLASSES = 12;
const SHAPES_A_PATH = 500; // a browser is slow on one very long path
const MOST_NAMED = 500; // with more vertices in sight, only the root and the chosen one get names
const LONGEST_NAME = 32;
const SMALLEST_WITH_ARROWS = 3.5;

const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);
const screenX = (v) => view.left + view.scale * tree.x[v];
const screenY = (v) => view.top + view.scale * tree.y[v];
const clamp = (value, least, most) => Math.min(most, Math.max(least, value));

/** The distance on the screen between vertices, were they evenly spread. */
function spacing() {
  return (view.scale * (Math.max(extent.x, extent.y) || 1e6)) / Math.sqrt(vertices.length);
}

/** `path` leads from the root to the chosen vertex, or is empty. */
function paint(path, showsOtherArcs) {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineCap = "round";

  // One bit for each side of the screen that the vertex is beyond.
  const beyond = vertices.map((v) => {
    const [x, y] = [screenX(v), screenY(v)];
    return (x < 0) | ((x > width) << 1) | ((y < 0) << 2) | ((y > height) << 3);
  });
  const mayCross = ([u, v]) => !(beyond[u] & beyond[v]);
  const arcsInto = (role) =>
    vertices.filter((v) => tree.roles[v] === role).map((v) => [tree.parents[v], v]).filter(mayCross);
  const inSight = byImportance.filter((v) => !beyond[v]);
  const having = (role) => inSight.filter((v) => tree.roles[v] === role);
  const radius = clamp(spacing() / 12, 0.6, 6);

  if (showsOtherArcs) paintLines(otherArcs().filter(mayCross), `${colour("faint")}80`, 0.6);
  paintArcs(arcsInto(LEAF), colour("leaf-arc"), clamp(radius / 2.5, 0.4, 1.4), radius);
  paintDots(having(NOT_REACHED), colour("faint"), 0.8 * radius);
  paintDots(having(LEAF), colour("leaf"), 0.8 * radius);
  paintBackbone(arcsInto(RELAY), radius);
  paintLines(path.slice(1).map((v) => [tree.parents[v], v]), colour("path"), 5);
  paintSquares(having(RELAY), colour("backbone"), radius);
  paintDots(path.slice(-1), colour("path"), 8);
  paintStar(root, 12);
  paintNames([...path.slice(-1), ...(inSight.length <= MOST_NAMED ? inSight : [root])]);
}

function otherArcs() {
  return Array.from({ length: tree.edges.length / 2 }, (_, i) => tree.edges.slice(2 * i, 2 * i + 2));
}

/** Each arc between relays is as wide as the share of the tree that hangs on it. */
function paintBackbone(arcs, radius) {
  const classes = Array.from({ length: WIDTH_CLASSES + 1 }, () => []);
  for (const arc of arcs) {
    classes[Math.round((tree.loads[arc[1]] / tree.loads[root]) ** 0.25 * WIDTH_CLASSES)].push(arc);
  }
  const thinnest = clamp(radius * 0.8, 0.4, 2.2);
  classes.forEach((members, level) => {
    const width = thinnest + (4.5 - thinnest) * (level / WIDTH_CLASSES) ** 2;
    paintArcs(members, colour("backbone"), width, radius);
  });
}

function inBatches(items, trace, finish) {
  for (let start = 0; start < items.length; start += SHAPES_A_PATH) {
    pen.beginPath();
    items.slice(start, start + SHAPES_A_PATH).forEach(trace);
    finish();
  }
}

function stroke(items, style, width, trace) {
  Object.assign(pen, { strokeStyle: style, lineWidth: width });
  inBatches(items, trace, () => pen.stroke());
}

function fill(items, style, trace) {
  pen.fillStyle = style;
  inBatches(items, trace, () => pen.fill());
}

function paintLines(arcs, style, width) {
  stroke(arcs, style, width, ([u, v]) => {
    pen.moveTo(screenX(u), screenY(u));
    pen.lineTo(screenX(v), screenY(v));
  });
}

function paintArcs(arcs, style, width, radius) {
  paintLines(arcs, style, width);
  if (radius < SMALLEST_WITH_ARROWS) return;
  fill(arcs, style, ([u, v]) => {
    const back = Math.atan2(screenY(u) - screenY(v), screenX(u) - screenX(v));
    const length = 2.2 * radius + 1.5 * width;
    pen.moveTo(...around(v, back, 0.7 * radius));
    pen.lineTo(...around(v, back - 0.3, length));
    pen.lineTo(...around(v, back + 0.3, length));
  });
}

function around(v, angle, distance) {
  return [screenX(v) + distance * Math.cos(angle), screenY(v) + distance * Math.sin(angle)];
}

function paintDots(members, style, radius) {
  if (radius < 1.5) return paintSquares(members, style, radius); // alike at this size, and faster
  fill(members, style, (v) => {
    pen.moveTo(screenX(v), screenY(v));
    pen.arc(screenX(v), screenY(v), radius, 0, 2 * Math.PI);
  });
}

function paintSquares(members, style, radius) {
  pen.fillStyle = style;
  for (const v of members) {
    pen.fillRect(screenX(v) - radius, screenY(v) - radius, 2 * radius, 2 * radius);
  }
}

function paintStar(v, radius) {
  fill([v], colour("root"), () => {
    for (let corner = 0; corner < 10; corner++) {
      pen.lineTo(...around(v, (corner / 5 - 0.5) * Math.PI, corner % 2 ? 0.42 * radius : radius));
    }
    pen.closePath();
  });
  Object.assign(pen, { strokeStyle: "black", lineWidth: 1 });
  pen.stroke();
}

/** Names the vertices in order, but for those that would cover an earlier name. */
function paintNames(members) {
  Object.assign(pen, { font: "12px system-ui, sans-serif", lineWidth: 3, lineJoin: "round" });
  Object.assign(pen, { strokeStyle: "white", fillStyle: "black" });
  const taken = [];
  for (const v of members) {
    const name = tree.names[v];
    const text = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
    const [left, base] = [screenX(v) + 9, screenY(v) - 7];
    const right = left + pen.measureText(text).width + 3;
    if (taken.some((box) => left < box.right && box.left < right && Math.abs(base - box.base) < 13)) {
      continue;
    }
    taken.push({ left, right, base });
    pen.strokeText(text, left, base);
    pen.fillText(text, left, base);
  }
}
