// The plan, as `page_of` wrote it. A vertex is its place in each of the arrays.

const plan = JSON.parse(document.getElementById("data").textContent);
const vertices = [...plan.names.keys()];
const relays = plan.relays;
const relaySet = new Set(relays);
const marks = Object.entries(plan.marks).map(([word, members]) => [word, new Set(members)]);

const isRelay = (v) => relaySet.has(v);
const hears = (v) => plan.hops[v] >= 0;
const hasPlace = (v) => plan.x[v] !== null;
const symbolOf = (v) => plan.symbols[plan.kinds[v]];
const costOf = (v) => (plan.costs ? plan.costs[v] : "1");
const marksOf = (v) => marks.filter(([, members]) => members.has(v)).map(([word]) => word);

const childCounts = new Int32Array(vertices.length);
plan.parents.forEach((parent, v) => (childCounts[parent] += parent !== v));

/** The vertices that have a place. Those that matter most come first. */
const placed = vertices
  .filter(hasPlace)
  .sort((u, v) => plan.kinds[u] - plan.kinds[v] || childCounts[v] - childCounts[u]);

/** From the vertex at which the message starts; for one that does not hear it, only itself. */
function pathTo(v) {
  const path = [v];
  while (plan.parents[v] !== v) path.push((v = plan.parents[v]));
  return path.reverse();
}

// The targets that a relay's failure cuts off are a stretch of one list, which relays may share.
const stretches = new Map(plan.failures?.stretches.map((stretch, i) => [relays[i], stretch]));
const cutOffCount = (v) => stretches.get(v)[1] - stretches.get(v)[0];
const cutOffBy = (v) => (stretches.has(v) ? plan.failures.order.slice(...stretches.get(v)) : []);

const element = (id) => document.getElementById(id);
const clamp = (value, least, most) => Math.min(most, Math.max(least, value));
const largest = (values) => values.reduce((a, b) => Math.max(a, b), 0);
const inDigits = (count) => count.toLocaleString("en");
const counted = (count, one, many = `${one}s`) => `${inDigits(count)} ${count === 1 ? one : many}`;
