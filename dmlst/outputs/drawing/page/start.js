// Fills in the legends, and shows the plan.

const MOST_OTHER_ARCS_AT_FIRST = 3000;

function symbolKey(kind) {
  const symbol = plan.symbols[kind];
  return make("li", icon(() => paintSymbols([[0, 0]], symbol, 4, null)), symbol.word);
}

function hopKey(colour, place) {
  const [least, most] = [place * hopsAClass, Math.min(mostHops, (place + 1) * hopsAClass - 1)];
  const swatch = icon(() => Object.assign(pen, { fillStyle: colour }).fillRect(-7, -4, 14, 8));
  return make("li", swatch, least === most ? `${least}` : `${least}–${most}`);
}

const ring = icon(() => stroke([0], palette.cutOff, 2, () => traceCircle(0, 0, 6)));
element("legend").append(
  ...[...new Set(placed.map((v) => plan.kinds[v]))].map(symbolKey),
  Object.assign(make("li", ring, "cut off"), { id: "cut-off-key", hidden: true }),
);
element("hop-legend").append(make("li", "hops:"), ...hopColours.map(hopKey));

function showOptions() {
  element("hop-legend").hidden = !element("by-hops").checked;
  repaint();
}

element("by-hops").checked = plan.hasHopLimit;
element("others").checked = plan.edges.length / 2 <= MOST_OTHER_ARCS_AT_FIRST;
element("by-hops").onchange = element("others").onchange = showOptions;

// Paper has a picture of its own proportions, and the lists in full.
window.onbeforeprint = window.onafterprint = (event) => {
  isOnPaper = event.type === "beforeprint";
  document.querySelectorAll("details").forEach((list) => (list.open = isOnPaper));
  showRows(isOnPaper ? Math.max(rowCount, MOST_ROWS_ON_PAPER) : rowCount);
  repaint();
};

sortBy(columns.at(-1));
showOptions();
new ResizeObserver(() => {
  const isNewSize = stage.clientWidth !== view.width || stage.clientHeight !== view.height;
  if (isNewSize && !isOnPaper) repaint();
}).observe(stage);
