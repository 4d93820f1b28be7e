// Paints the plan on the canvas.

const WIDTH_CLASSES = 12; // more are smoother, and each is one more stroke
const MOST_HOP_CLASSES = 12; // more colours could not be told apart
const SHAPES_A_PATH = 500; // a browser is slow on one very long path
const MOST_NAMED = 500; // with more vertices in sight, only starts and the chosen one get names
const AREA_A_NAME = 1500; // square pixels; with less, names would hide the plan
const MOST_STARTS_NAMED = 12;
const LONGEST_NAME = 32;
const NAME_HEIGHT = 14;
const SMALLEST_DETAILED = 3.5; // smaller markers get no arrowheads and no outlines
const SMALLEST_OUTLINED_LANDMARK = 1.5;
const LONGEST_SCALE_BAR = 130;

const { palette } = plan;
let pen = canvas.getContext("2d");

/** The chosen vertex's path, whom its failure cuts off, and the last vertex that was gone to. */
const shown = { path: [], cutOff: [], visited: [] };
/** The boxes of the names that are painted. */
let nameBoxes = [];

const mostHops = largest(plan.hops);
const hopsAClass = Math.ceil((mostHops + 1) / MOST_HOP_CLASSES);
const hopClass = (hops) => Math.floor(hops / hopsAClass);
const hopColours = Array.from({ length: hopClass(mostHops) + 1 }, (_, i) => {
  return blend(palette.hops, i / (hopClass(mostHops) || 1));
});
const hopColour = (v) => (element("by-hops").checked ? hopColours[hopClass(plan.hops[v])] : null);
const heaviestLoad = largest(plan.loads);

/** The colour at a share of the way along a row of colours such as "#1d3557". */
function blend(colours, share) {
  const at = share * (colours.length - 1);
  const [from, to] = [colours[Math.floor(at)], colours[Math.ceil(at)]];
  const channel = (colour, i) => parseInt(colour.slice(i, i + 2), 16);
  const mixed = [1, 3, 5].map((i) => channel(from, i) + (at % 1) * (channel(to, i) - channel(from, i)));
  return `rgb(${mixed.map(Math.round)})`;
}

function paint(sharpness) {
  const { width, height } = view;
  canvas.width = Math.round(width * sharpness);
  canvas.height = Math.round(height * sharpness);
  pen.scale(sharpness, sharpness);
  Object.assign(pen, { lineCap: "round", lineJoin: "round", font: "12px system-ui, sans-serif" });
  project();

  const beyond = new Uint8Array(vertices.length); // a bit for each side of the screen
  for (const v of placed) {
    const [x, y] = [screenX[v], screenY[v]];
    beyond[v] = (x < 0) | ((x > width) << 1) | ((y < 0) << 2) | ((y > height) << 3);
  }
  const mayCross = (u, v) => !(beyond[u] & beyond[v]) || crossesTheSeam(u, v);
  const heads = placed.filter((v) => plan.parents[v] !== v && mayCross(plan.parents[v], v));
  const inSight = placed.filter((v) => !beyond[v]);
  const radius = clamp(spacing() / 12, 0.6, 6);

  if (element("others").checked) paintOtherArcs(mayCross);
  paintLeafArcs(heads.filter((v) => !isRelay(v)), radius);
  paintMarkers(inSight.filter((v) => !isRelay(v) && !symbolOf(v).is_landmark), radius);
  paintBackbone(heads.filter(isRelay), radius);
  stroke(shown.path.slice(1), palette.path, 5, traceArcInto);
  paintMarkers(inSight.filter((v) => isRelay(v) && !symbolOf(v).is_landmark), radius);
  paintRings(shown.cutOff.filter((v) => !beyond[v]), palette.cutOff, 1.7 * radius, radius / 2.5);
  const landmarks = inSight.filter((v) => symbolOf(v).is_landmark);
  for (const alike of [...grouped(landmarks, symbolOf).values()].reverse()) {
    paintMarkers(alike, Math.max(radius, Math.min(5.5, 40 / Math.sqrt(alike.length))));
  }

  const singledOut = [...shown.visited, ...shown.path.slice(-1)].filter((v) => !beyond[v]);
  paintRings(singledOut, palette.path, 11, 3);
  const starts = landmarks.filter(hears);
  if (starts.length > MOST_STARTS_NAMED) starts.length = 0;
  const mostNamed = Math.min(MOST_NAMED, (width * height) / AREA_A_NAME);
  paintNames(singledOut, inSight.length <= mostNamed ? inSight : starts, radius);
  if (plan.ruler) paintScaleBar();
}

function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return groups;
}

function inBatches(items, trace, finish) {
  for (let start = 0; start < items.length; start += SHAPES_A_PATH) {
    pen.beginPath();
    items.slice(start, start + SHAPES_A_PATH).forEach((item) => trace(item));
    finish();
  }
}

function stroke(items, style, width, trace) {
  Object.assign(pen, { strokeStyle: style, lineWidth: width });
  inBatches(items, trace, () => pen.stroke());
}

/** On a map that goes round the Earth, such an arc leaves at one side and enters at the other. */
function crossesTheSeam(u, v) {
  return plan.period !== null && Math.abs(plan.x[u] - plan.x[v]) > plan.period / 2;
}

/** How far from its place on the screen u would be, were it on v's side of the seam. */
function seamShift(u, v) {
  return crossesTheSeam(u, v) ? Math.sign(plan.x[v] - plan.x[u]) * plan.period * scale() : 0;
}

function traceLine(u, v) {
  const shift = seamShift(u, v);
  pen.moveTo(screenX[u], screenY[u]);
  if (shift) {
    const middle = [(screenX[u] + screenX[v]) / 2, (screenY[u] + screenY[v]) / 2];
    pen.lineTo(middle[0] - shift / 2, middle[1]);
    pen.moveTo(middle[0] + shift / 2, middle[1]);
  }
  pen.lineTo(screenX[v], screenY[v]);
}

const traceArcInto = (v) => traceLine(plan.parents[v], v);

function paintOtherArcs(mayCross) {
  const { edges } = plan;
  const places = [];
  for (let i = 0; i < edges.length; i += 2) if (mayCross(edges[i], edges[i + 1])) places.push(i);
  stroke(places, `${palette.faint}80`, 0.6, (i) => traceLine(edges[i], edges[i + 1]));
}

function paintLeafArcs(heads, radius) {
  for (const [colour, members] of grouped(heads, (v) => hopColour(v) ?? palette.leafArc)) {
    paintArcs(members, colour, clamp(radius / 2.5, 0.4, 1.4), radius);
  }
}

/** Each arc to a relay is as wide as the share of the tree that hangs on it. */
function paintBackbone(heads, radius) {
  const levelOf = (v) => Math.round((plan.loads[v] / heaviestLoad) ** 0.25 * WIDTH_CLASSES);
  const thinnest = clamp(radius * 0.8, 0.4, 2.2);
  for (const [level, alike] of grouped(heads, levelOf)) {
    const width = thinnest + (4.5 - thinnest) * (level / WIDTH_CLASSES) ** 2;
    for (const [colour, members] of grouped(alike, (v) => hopColour(v) ?? palette.backbone)) {
      paintArcs(members, colour, width, radius);
    }
  }
}

function paintArcs(heads, colour, width, radius) {
  stroke(heads, colour, width, traceArcInto);
  if (radius < SMALLEST_DETAILED) return;
  const length = 2.2 * radius + 1.5 * width;
  const traceArrowhead = (v) => {
    const u = plan.parents[v];
    const back = Math.atan2(screenY[u] - screenY[v], screenX[u] + seamShift(u, v) - screenX[v]);
    for (const [turn, distance] of [[0, 0.7 * radius], [-0.3, length], [0.3, length]]) {
      const x = screenX[v] + distance * Math.cos(back + turn);
      pen[turn ? "lineTo" : "moveTo"](x, screenY[v] + distance * Math.sin(back + turn));
    }
  };
  pen.fillStyle = colour;
  inBatches(heads, traceArrowhead, () => pen.fill());
}

function traceCircle(x, y, radius) {
  if (radius < 1.5) return pen.rect(x - radius, y - radius, 2 * radius, 2 * radius); // faster
  pen.moveTo(x + radius, y);
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

function tracePolygon(x, y, radii) {
  radii.forEach((radius, corner) => {
    const angle = (2 * Math.PI * corner) / radii.length;
    pen[corner ? "lineTo" : "moveTo"](x + radius * Math.sin(angle), y - radius * Math.cos(angle));
  });
  pen.closePath();
}

/** By the letters that Matplotlib has for them. */
const SHAPES = {
  o: traceCircle,
  s: (x, y, r) => pen.rect(x - r, y - r, 2 * r, 2 * r),
  "^": (x, y, r) => tracePolygon(x, y, Array(3).fill(1.15 * r)),
  D: (x, y, r) => tracePolygon(x, y, Array(4).fill(1.4 * r)),
  "*": (x, y, r) => tracePolygon(x, y, Array(5).fill([r, 0.42 * r]).flat()),
  X: (x, y, r) => tracePolygon(x, y, Array(4).fill([0.35 * r, 1.5 * r]).flat()),
};

/** `tint` takes the place of the symbol's own colour. */
function paintSymbols(points, symbol, radius, tint) {
  const isPlain = radius < (symbol.is_landmark ? SMALLEST_OUTLINED_LANDMARK : SMALLEST_DETAILED);
  const isHollow = symbol.fill === "white";
  const colour = (symbol.is_landmark ? null : tint) ?? symbol.outline;
  const isSolid = symbol.fill === symbol.outline || (isHollow && (isPlain || colour === tint));
  pen.fillStyle = isSolid ? colour : symbol.fill;
  pen.strokeStyle = colour;
  pen.lineWidth = 1.3;
  const trace = ([x, y]) => SHAPES[symbol.shape](x, y, symbol.size * radius);
  inBatches(points, trace, () => {
    pen.fill();
    if (!isPlain) pen.stroke();
  });
}

function paintMarkers(members, radius) {
  for (const [symbol, alike] of [...grouped(members, symbolOf)].reverse()) {
    for (const [tint, group] of grouped(alike, hopColour)) {
      paintSymbols(group.map((v) => [screenX[v], screenY[v]]), symbol, radius, tint);
    }
  }
}

function paintRings(members, colour, radius, width) {
  stroke(members, colour, Math.max(1, width), (v) => traceCircle(screenX[v], screenY[v], radius));
}

function paintText(text, left, base) {
  Object.assign(pen, { strokeStyle: "white", fillStyle: "black", lineWidth: 3 });
  pen.strokeText(text, left, base);
  pen.fillText(text, left, base);
}

const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** The boxes in which a name of this width may stand beside v, the best first. */
function boxesBeside(v, width, gap) {
  const [after, before, above, below] = [gap, -gap - width, -gap - NAME_HEIGHT, gap];
  const [centred, level] = [-width / 2, -NAME_HEIGHT / 2];
  const spots = [[after, level], [before, level], [centred, above], [centred, below]];
  return spots.map(([across, down]) => {
    const left = clamp(screenX[v] + across, 2, view.width - width);
    const top = clamp(screenY[v] + down, 0, view.height - NAME_HEIGHT);
    return { v, left, top, right: left + width, bottom: top + NAME_HEIGHT };
  });
}

/** Each name goes where it is whole and covers no other, nor a marker; `singledOut` always do. */
function paintNames(singledOut, others, radius) {
  const buttons = { left: view.width - 170, right: view.width, top: 0, bottom: 40 };
  const scaleBar = { left: 0, right: plan.ruler ? 150 : 0, top: view.height - 32, bottom: Infinity };
  const members = [...new Set([...singledOut, ...others])];
  const markers = members.map((v) => {
    const [x, y] = [screenX[v], screenY[v]];
    return { left: x - radius, right: x + radius, top: y - radius, bottom: y + radius };
  });
  nameBoxes = [];
  for (const v of members) {
    const letters = [...plan.names[v]];
    const text = letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("")}…` : plan.names[v];
    const isLarge = singledOut.includes(v) || symbolOf(v).is_landmark;
    const boxes = boxesBeside(v, pen.measureText(text).width + 2, isLarge ? 14 : radius + 4);
    const isFree = (box) =>
      [[buttons, scaleBar], nameBoxes, markers].every((taken) => !taken.some((other) => overlap(box, other)));
    const box = boxes.find(isFree) ?? (singledOut.includes(v) && boxes[0]);
    if (box) {
      nameBoxes.push(box);
      paintText(text, box.left + 1, box.bottom - 3);
    }
  }
}

/** The longest bar that fits and is 1, 2 or 5 times a power of ten. */
function scaleBar() {
  const most = LONGEST_SCALE_BAR * lengthOfAPixel();
  const power = 10 ** Math.floor(Math.log10(most));
  const length = power * ([5, 2].find((factor) => factor * power <= most) ?? 1);
  const [amount, unit] = !plan.ruler.isMetres
    ? [length, length === 1 ? "unit" : "units"]
    : length < 1000 ? [length, "m"] : [length / 1000, "km"];
  const text = `${amount.toLocaleString("en", { maximumSignificantDigits: 1 })} ${unit}`;
  return { pixels: length / lengthOfAPixel(), text };
}

function paintScaleBar() {
  const { pixels, text } = scaleBar();
  const [left, right, base] = [12, 12 + pixels, view.height - 8];
  const corners = [[left, base - 5], [left, base], [right, base], [right, base - 5]];
  for (const [colour, width] of [["white", 5], ["black", 1.5]]) {
    stroke(corners, colour, width, (corner) => pen.lineTo(...corner));
  }
  paintText(text, left + 4, base - 7);
}

/** A small canvas for the legend, on which `paintAt` paints round the origin. */
function icon(paintAt) {
  const small = Object.assign(document.createElement("canvas"), { width: 54, height: 54 });
  const mainPen = pen;
  pen = small.getContext("2d");
  pen.setTransform(3, 0, 0, 3, 27, 27);
  paintAt();
  pen = mainPen;
  return small;
}
