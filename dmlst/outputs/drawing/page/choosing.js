// What the page says about the chosen vertex.

const PATH_ENDS_SHOWN = 500;
const MOST_CUT_OFF_SHOWN = 500;

function roleOf(v) {
  const { word } = symbolOf(v);
  const others = marksOf(v).filter((mark) => !word.includes(mark));
  return [word, ...others].join(", ");
}

function factsOf(v) {
  const facts = [roleOf(v)];
  if (plan.costs) facts.push(`cost ${costOf(v)}${isRelay(v) ? "" : ", not paid"}`);
  if (childCounts[v]) {
    const below = counted(plan.loads[v] - 1, "vertex", "vertices");
    facts.push(`${counted(childCounts[v], "child", "children")}, ${below} below it in all`);
  }
  if (heaps.has(v)) {
    facts.push(`at one spot with ${counted(heaps.get(v).length - 1, "other")}, and drawn apart`);
  }
  if (plan.guessed.includes(v)) facts.push("has no position, and is drawn beside a neighbour");
  if (!hasPlace(v)) facts.push("not in the picture");
  return facts.join("\n");
}

function failureOf(v) {
  if (!stretches.has(v)) return "";
  const count = cutOffCount(v);
  return `If it fails, ${count ? counted(count, "target is", "targets are") : "no target is"} cut off`;
}

const visitingItem = (v) => make("li", vertexButton(v, visit));

function pathItems(path) {
  if (path.length <= 2 * PATH_ENDS_SHOWN) return path.map(visitingItem);
  const [first, last] = [path.slice(0, PATH_ENDS_SHOWN), path.slice(-PATH_ENDS_SHOWN)];
  return [...first.map(visitingItem), make("li", "…"), ...last.map(visitingItem)];
}

/** Shows a vertex's role, its path and what its failure does; without one, clears the choice. */
function choose(v) {
  const isChosen = v !== undefined;
  element("details").hidden = !isChosen;
  element("hint").hidden = isChosen;
  const cutOff = cutOffBy(v).sort((a, b) => a - b);
  element("cut-off-key").hidden = !cutOff.length;
  Object.assign(shown, { path: isChosen ? pathTo(v) : [], cutOff, visited: [] });
  if (isChosen) {
    const hops = shown.path.length - 1;
    const start = plan.names[shown.path[0]];
    element("name").textContent = plan.names[v];
    element("facts").textContent = factsOf(v);
    element("failure").textContent = failureOf(v);
    element("path-heading").textContent = hops ? `${counted(hops, "hop")} from ${start}` : "";
    fillList(element("cut-off"), firstItems(cutOff, MOST_CUT_OFF_SHOWN, visitingItem));
    fillList(element("path"), hops ? pathItems(shown.path) : []);
    revealDetails();
  }
  repaint();
}

/** Scrolls the side panel no more than it takes to show the details, or else their beginning. */
function revealDetails() {
  const [panel, details] = [document.querySelector("aside"), element("details")];
  const [room, box] = [panel.getBoundingClientRect(), details.getBoundingClientRect()];
  panel.scrollTop += Math.min(box.top - room.top, Math.max(0, box.bottom - room.bottom));
}

/** Moves the view to a vertex, and keeps the choice. */
function visit(v) {
  if (hasPlace(v)) closeInOn(v);
  shown.visited = [v];
  repaint();
}

function goTo(v) {
  if (hasPlace(v)) closeInOn(v);
  choose(v);
}
