// Where each vertex is on the screen.

const MARGIN = 44; // pixels round the whole plan, which leave room for the buttons
const FAN_STEP = 26; // pixels between vertices that share a spot, once they are fully parted
const SPACING_TO_FAN = 200; // the spacing at which they are
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

const canvas = element("picture");
const stage = element("stage");
const extent = { x: largest(plan.x), y: largest(plan.y) };

/** The plan's point (x, y) is in the middle of the picture. At a zoom of 1, all of it fits. */
const view = { x: extent.x / 2, y: extent.y / 2, zoom: 1, width: 0, height: 0 };

function fittingScale() {
  const room = (side) => Math.max(side / 2, side - 2 * MARGIN);
  if (!extent.x && !extent.y) return 1e-4;
  return Math.min(room(view.width) / extent.x, room(view.height) / extent.y);
}

/** Pixels to a unit of the plan. */
const scale = () => view.zoom * fittingScale();

/** The pixels between vertices, were they evenly spread. */
function spacing() {
  return (scale() * (Math.max(extent.x, extent.y) || 1e7)) / Math.sqrt(placed.length);
}

/** For each vertex that shares its spot, all that are there. */
const heaps = new Map();
{
  const first = new Map();
  for (const v of placed) {
    const spot = plan.x[v] * (extent.y + 1) + plan.y[v];
    if (first.has(spot)) {
      const heap = heaps.get(first.get(spot)) ?? [first.get(spot)];
      heap.push(v);
      heaps.set(heap[0], heap).set(v, heap);
    } else first.set(spot, v);
  }
}

const screenX = new Float64Array(vertices.length).fill(NaN);
const screenY = new Float64Array(vertices.length).fill(NaN);

/** Fills in `screenX` and `screenY`. A heap opens into a spiral as the view closes in. */
function project() {
  const pixels = scale();
  for (const v of placed) {
    screenX[v] = view.width / 2 + pixels * (plan.x[v] - view.x);
    screenY[v] = view.height / 2 + pixels * (plan.y[v] - view.y);
  }
  const step = FAN_STEP * Math.min(1, spacing() / SPACING_TO_FAN);
  for (const heap of new Set(heaps.values())) {
    heap.forEach((v, turn) => {
      screenX[v] += step * Math.sqrt(turn) * Math.sin(turn * GOLDEN_ANGLE);
      screenY[v] -= step * Math.sqrt(turn) * Math.cos(turn * GOLDEN_ANGLE);
    });
  }
}

function nearest(x, y, reach) {
  let best;
  for (const v of placed) {
    const distance = Math.hypot(screenX[v] - x, screenY[v] - y);
    if (distance < reach) [best, reach] = [v, distance];
  }
  return best;
}

/** What a pixel stands for, from west to east across the middle of the picture. */
function lengthOfAPixel() {
  const { unit, north, degreesDown } = plan.ruler;
  const latitude = north === null ? 0 : clamp(north - degreesDown * view.y, -89, 89);
  return (unit * Math.cos((latitude * Math.PI) / 180)) / scale();
}
