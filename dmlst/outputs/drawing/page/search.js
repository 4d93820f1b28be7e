// Finds vertices by name, whatever their case, accents and kind of apostrophe or dash.

const MOST_MATCHES = 12;
// Unicode does not take these letters apart into a plain letter and an accent.
const PLAIN_LETTERS = {
  ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ŧ: "t", ŋ: "n", ə: "e", ς: "σ",
  þ: "th", ß: "ss", æ: "ae", œ: "oe",
};

function folded(text) {
  return text
    .replace(/[‘’‛ʻʼʹ′`´]/g, "'")
    .replace(/[“”„″]/g, '"')
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{M}\p{Cf}]/gu, "")
    .replace(/[\p{Pd}−]/gu, "-")
    .replace(/\s+/g, " ")
    .replace(/[^ -~]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

const search = element("search");
let foldedNames;

/** The very name first, then the shortest that hold the text. */
function matches() {
  foldedNames ??= plan.names.map(folded);
  const text = search.value;
  const wanted = folded(text).trim();
  const rank = (v) => (plan.names[v] === text ? -1 : plan.names[v].length);
  const found = wanted ? vertices.filter((v) => foldedNames[v].includes(wanted)) : [];
  return found.sort((u, v) => rank(u) - rank(v));
}

/** The list makes way for the details, and so does a phone's keyboard. */
function takeMatch(v) {
  fillList(element("matches"), []);
  goTo(v);
  element("details").focus({ preventScroll: true });
}

search.oninput = () => {
  const itemOf = (v) => make("li", vertexButton(v, takeMatch), " ", make("small", symbolOf(v).word));
  const items = firstItems(matches(), MOST_MATCHES, itemOf);
  if (!items.length && search.value.trim()) items.push(make("li", "No vertex has that name."));
  fillList(element("matches"), items);
};

search.onkeydown = (event) => {
  const [best] = event.key === "Enter" && !event.isComposing ? matches() : [];
  if (best !== undefined) takeMatch(best);
  if (event.key !== "ArrowDown") return;
  event.preventDefault();
  element("matches").querySelector("button")?.focus();
};
