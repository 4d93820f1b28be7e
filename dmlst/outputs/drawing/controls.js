// Moving, zooming, searching and choosing. Names reach the page only through textContent.

const MARGIN = 50;
const CLICK_REACH = 16; // pixels from a vertex
const LONGEST_CLICK = 5; // pixels that the pointer may slip
const SLOW_PAINTING_MS = 40; // past this, a gesture moves the old picture until it rests
const REST_MS = 120;
const MOST_MATCHES = 12;
const PATH_ENDS_SHOWN = 500;
const MOST_OTHER_ARCS_AT_FIRST = 3000;
const SPACING_TO_READ = 60; // pixels between vertices at which names can be read

const element = (id) => document.getElementById(id);
const counted = (count, one, many) => `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
let chosenPath = [];
let painted = { ...view, milliseconds: 0 };
let restTimer;

function repaint() {
  const started = performance.now();
  canvas.style.transform = "";
  paint(chosenPath, element("others").checked);
  painted = { ...view, milliseconds: performance.now() - started };
}

function showMove() {
  if (painted.milliseconds < SLOW_PAINTING_MS) return repaint();
  const factor = view.scale / painted.scale;
  const [x, y] = [view.left - factor * painted.left, view.top - factor * painted.top];
  canvas.style.transform = `translate(${x}px, ${y}px) scale(${factor})`;
  clearTimeout(restTimer);
  restTimer = setTimeout(repaint, REST_MS);
}

function centreOn(x, y) {
  view.left = canvas.clientWidth / 2 - view.scale * x;
  view.top = canvas.clientHeight / 2 - view.scale * y;
}

function fittingScale() {
  const room = (side) => Math.max(MARGIN, side - 2 * MARGIN);
  const [width, height] = [room(canvas.clientWidth), room(canvas.clientHeight)];
  return Math.min(width / (extent.x || 1), height / (extent.y || 1));
}

function fit() {
  view.scale = fittingScale();
  centreOn(extent.x / 2, extent.y / 2);
  repaint();
}

function zoom(wished, x = canvas.clientWidth / 2, y = canvas.clientHeight / 2) {
  const factor = clamp(view.scale * wished, fittingScale() / 4, 1e5 * fittingScale()) / view.scale;
  view.scale *= factor;
  view.left = x - factor * (x - view.left);
  view.top = y - factor * (y - view.top);
  showMove();
}

function pathTo(v) {
  const path = [v];
  while (tree.parents[v] !== v) path.push((v = tree.parents[v]));
  return path.reverse();
}

function factsOf(v) {
  const facts = [tree.roleWords[tree.roles[v]]];
  if (tree.costs) facts.push(`cost ${tree.costs[v]}${tree.roles[v] <= RELAY ? "" : ", not paid"}`);
  if (childCounts[v]) {
    const below = counted(tree.loads[v] - 1, "vertex", "vertices");
    facts.push(`${counted(childCounts[v], "child", "children")}, ${below} below it in all`);
  }
  return facts.join("\n");
}

function plainItem(text) {
  return Object.assign(document.createElement("li"), { textContent: text });
}

function vertexItem(v) {
  const item = document.createElement("li");
  const button = item.appendChild(document.createElement("button"));
  button.textContent = tree.names[v];
  button.onclick = () => goTo(v);
  return item;
}

function pathItems(path) {
  const itemAt = (step) => Object.assign(vertexItem(path[step]), { value: step });
  const steps = [...path.keys()];
  if (steps.length <= 2 * PATH_ENDS_SHOWN) return steps.map(itemAt);
  const [first, last] = [steps.slice(0, PATH_ENDS_SHOWN), steps.slice(-PATH_ENDS_SHOWN)];
  return [...first.map(itemAt), plainItem("…"), ...last.map(itemAt)];
}

/** Shows a vertex's role and path; without one, clears the choice. */
function choose(v) {
  const isChosen = v !== undefined;
  element("details").hidden = !isChosen;
  element("hint").hidden = isChosen;
  chosenPath = isChosen ? pathTo(v) : [];
  if (isChosen) {
    const steps = chosenPath.length - 1;
    element("name").textContent = tree.names[v];
    element("facts").textContent = factsOf(v);
    element("path-heading").textContent = steps ? `${counted(steps, "arc", "arcs")} from the root` : "";
    element("path").replaceChildren(...(steps ? pathItems(chosenPath) : []));
  }
  repaint();
}

function goTo(v) {
  view.scale *= Math.max(1, SPACING_TO_READ / spacing());
  centreOn(tree.x[v], tree.y[v]);
  choose(v);
}

function nearest(x, y) {
  let [best, least] = [undefined, CLICK_REACH];
  for (const v of byImportance) {
    const distance = Math.hypot(screenX(v) - x, screenY(v) - y);
    if (distance < least) [best, least] = [v, distance];
  }
  return best;
}

const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
const foldedNames = tree.names.map(folded);

/** The very name first, then the shortest that hold the text, whatever their case and accents. */
function matches() {
  const text = element("search").value;
  const wanted = folded(text.trim());
  const rank = (v) => (tree.names[v] === text ? -1 : tree.names[v].length);
  const found = wanted ? vertices.filter((v) => foldedNames[v].includes(wanted)) : [];
  return found.sort((u, v) => rank(u) - rank(v));
}

element("search").oninput = () => {
  const found = matches();
  const items = found.slice(0, MOST_MATCHES).map(vertexItem);
  if (found.length > MOST_MATCHES) items.push(plainItem(`and ${found.length - MOST_MATCHES} more`));
  if (!found.length && element("search").value) items.push(plainItem("No vertex has that name."));
  element("matches").replaceChildren(...items);
};

element("search").onkeydown = (event) => {
  const [best] = event.key === "Enter" ? matches() : [];
  if (best === undefined) return;
  element("matches").replaceChildren();
  goTo(best);
};

// One pointer drags or clicks; two pinch.
const stage = canvas.parentElement;
const pointers = new Map();
let slip = 0;

function placeOf(event) {
  const box = stage.getBoundingClientRect();
  return { x: event.clientX - box.left, y: event.clientY - box.top };
}

canvas.onpointerdown = (event) => {
  if (event.button !== 0) return;
  canvas.setPointerCapture(event.pointerId);
  slip = pointers.size ? Infinity : 0;
  pointers.set(event.pointerId, placeOf(event));
};

canvas.onpointermove = (event) => {
  const [before, now] = [pointers.get(event.pointerId), placeOf(event)];
  if (!before) return;
  const other = [...pointers.values()].find((place) => place !== before);
  const apart = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  pointers.set(event.pointerId, now);
  slip += apart(now, before);
  if (other) return zoom(apart(now, other) / (apart(before, other) || 1), other.x, other.y);
  view.left += now.x - before.x;
  view.top += now.y - before.y;
  showMove();
};

canvas.onpointerup = (event) => {
  const { x, y } = placeOf(event);
  if (pointers.delete(event.pointerId) && slip <= LONGEST_CLICK) choose(nearest(x, y));
};
canvas.onpointercancel = (event) => pointers.delete(event.pointerId);

stage.onwheel = (event) => {
  event.preventDefault();
  const { x, y } = placeOf(event);
  const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
  zoom(Math.exp(-pixels / 400), x, y);
};

element("zoom-in").onclick = () => zoom(2);
element("zoom-out").onclick = () => zoom(1 / 2);
element("fit").onclick = fit;
element("others").checked = tree.edges.length / 2 <= MOST_OTHER_ARCS_AT_FIRST;
element("others").onchange = repaint;
window.onresize = repaint;
fit();
