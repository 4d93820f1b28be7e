// Moves and zooms the view: by pointer, wheel, keys and buttons, and for a new size or for paper.

const CLICK_REACH = 16; // pixels from a vertex
const SURE_CLICK_REACH = 7; // so near, the vertex comes before any name that lies there
const LONGEST_CLICK = 5; // pixels that the pointer may slip
const SLOW_PAINTING_MS = 40; // past this, a gesture moves the old picture until it rests
const REST_MS = 120;
const SPACING_TO_READ = 60; // pixels between vertices at which names can be read
const ROOM_APART = 40; // pixels from a vertex that is gone to, to the next
const KEY_STEP = 40;
const PAPER = { width: 900, height: 760, sharpness: 2.5 };

let painted = { milliseconds: 0 };
let restTimer;
let isOnPaper = false;

function repaint() {
  clearTimeout(restTimer);
  const started = performance.now();
  const size = isOnPaper ? PAPER : { width: stage.clientWidth, height: stage.clientHeight };
  Object.assign(view, { width: size.width || 1, height: size.height || 1 });
  canvas.style.transform = "";
  paint(size.sharpness ?? devicePixelRatio);
  painted = { ...view, milliseconds: performance.now() - started };
}

function showMove() {
  if (painted.milliseconds < SLOW_PAINTING_MS) return repaint();
  const factor = view.zoom / painted.zoom;
  const x = (view.width / 2) * (1 - factor) + scale() * (painted.x - view.x);
  const y = (view.height / 2) * (1 - factor) + scale() * (painted.y - view.y);
  canvas.style.transform = `translate(${x}px, ${y}px) scale(${factor})`;
  clearTimeout(restTimer);
  restTimer = setTimeout(repaint, REST_MS);
}

function fit() {
  Object.assign(view, { x: extent.x / 2, y: extent.y / 2, zoom: 1 });
  repaint();
}

function pan(right, down) {
  view.x += right / scale();
  view.y += down / scale();
  showMove();
}

/** The point (x, y) of the screen stays where it is. */
function zoom(wished, x = view.width / 2, y = view.height / 2) {
  const closest = (2 * ROOM_APART) / fittingScale();
  const factor = clamp(view.zoom * wished, 1 / 4, closest) / view.zoom;
  view.zoom *= factor;
  pan((x - view.width / 2) * (factor - 1), (y - view.height / 2) * (factor - 1));
}

/** Brings the vertex to the middle, so close that it stands apart from all others. */
function closeInOn(v) {
  const heap = heaps.get(v) ?? [v];
  let gap = Infinity;
  for (const u of placed) {
    gap = Math.min(gap, Math.hypot(plan.x[u] - plan.x[v], plan.y[u] - plan.y[v]) || Infinity);
  }
  const room = ROOM_APART + FAN_STEP * Math.sqrt(heap.length - 1);
  const wanted = heap.length > 1 ? SPACING_TO_FAN : SPACING_TO_READ;
  view.zoom = 1;
  view.zoom = Math.max(1, wanted / spacing(), room / (gap * scale()));
  project();
  view.x += (screenX[v] - view.width / 2) / scale();
  view.y += (screenY[v] - view.height / 2) / scale();
}

function vertexAt(x, y) {
  project();
  const name = nameBoxes.find((box) => overlap(box, { left: x, right: x, top: y, bottom: y }));
  return nearest(x, y, SURE_CLICK_REACH) ?? name?.v ?? nearest(x, y, CLICK_REACH);
}

// One pointer drags or clicks; two pinch.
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
  if (other) zoom(apart(now, other) / (apart(before, other) || 1), other.x, other.y);
  else pan(before.x - now.x, before.y - now.y);
};

canvas.onpointerup = (event) => {
  const { x, y } = placeOf(event);
  if (pointers.delete(event.pointerId) && slip <= LONGEST_CLICK) choose(vertexAt(x, y));
};
canvas.onpointercancel = (event) => pointers.delete(event.pointerId);

stage.onwheel = (event) => {
  event.preventDefault();
  const { x, y } = placeOf(event);
  const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
  zoom(Math.exp(-pixels / 400), x, y);
};

function chooseInTheMiddle() {
  project();
  const v = nearest(view.width / 2, view.height / 2, Infinity);
  view.x += (screenX[v] - view.width / 2) / scale();
  view.y += (screenY[v] - view.height / 2) / scale();
  choose(v);
}

canvas.onkeydown = (event) => {
  const step = event.shiftKey ? KEY_STEP / 5 : KEY_STEP;
  const action = {
    ArrowLeft: () => pan(-step, 0),
    ArrowRight: () => pan(step, 0),
    ArrowUp: () => pan(0, -step),
    ArrowDown: () => pan(0, step),
    "+": () => zoom(2),
    "=": () => zoom(2),
    "-": () => zoom(1 / 2),
    0: fit,
    Enter: chooseInTheMiddle,
    " ": chooseInTheMiddle,
    Escape: () => choose(undefined),
  }[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return; // those are the browser's
  event.preventDefault();
  action();
};

element("zoom-in").onclick = () => zoom(2);
element("zoom-out").onclick = () => zoom(1 / 2);
element("fit").onclick = fit;
