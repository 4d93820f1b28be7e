// The table of relays, to sort and to download.

const ROWS_AT_A_TIME = 200; // more take longer to lay out
const MOST_ROWS_ON_PAPER = 5000;
const FORMULA_START = /^(?![-+][0-9.]+$)([-+=@'#%\s＝＋－＠]|$)/; // as in the tables of `--output`

const hopsOf = (v) => (hears(v) ? plan.hops[v] : "");
const columns = [
  { heading: "relay", value: (v) => plan.names[v] },
  { heading: "cost", value: costOf },
  { heading: "hops", value: hopsOf },
  ...(plan.failures ? [{ heading: "cuts off", value: cutOffCount }] : []),
];
const [byName] = columns;
const rows = [...relays];
let rowCount = ROWS_AT_A_TIME;

function showRows(count = rowCount) {
  const rowOf = (v) => {
    const figures = columns.slice(1).map((column) => make("td", column.value(v)));
    return make("tr", make("td", vertexButton(v, takeRow)), ...figures);
  };
  fillList(document.querySelector("tbody"), rows.slice(0, count).map(rowOf));
  element("rows-shown").textContent = `The first ${inDigits(count)} of ${inDigits(rows.length)}.`;
  element("rows-shown").hidden = element("more").hidden = count >= rows.length;
}

function takeRow(v) {
  goTo(v);
  element("details").focus({ preventScroll: true });
}

/** Names go from A to Z at first, and figures from the largest; a second time turns the order. */
function sortBy(column) {
  const was = column.cell.getAttribute("aria-sort");
  const ascends = was ? was === "descending" : column === byName;
  const inWords = new Intl.Collator(undefined, { numeric: true }).compare;
  const compare = column === byName ? inWords : (a, b) => a - b;
  rows.sort((u, v) => (ascends ? 1 : -1) * compare(column.value(u), column.value(v)));
  for (const other of columns) other.cell.removeAttribute("aria-sort");
  column.cell.setAttribute("aria-sort", ascends ? "ascending" : "descending");
  showRows();
}

/** Text as a cell that a spreadsheet will not run as a formula. */
function textCell(text) {
  return `"${FORMULA_START.test(text) ? "'" : ""}${text.replaceAll('"', '""')}"`;
}

function relaysAsCsv() {
  const header = [...columns.map((column) => column.heading), "role"];
  const figuresOf = (v) => columns.slice(1).map((column) => column.value(v));
  const lines = rows.map((v) => [textCell(plan.names[v]), ...figuresOf(v), textCell(roleOf(v))]);
  return [header, ...lines].map((cells) => `${cells.join(",")}\r\n`).join("");
}

element("download").onclick = () => {
  const markOfUtf8 = "\ufeff"; // without it, Excel garbles accents
  const file = new Blob([markOfUtf8, relaysAsCsv()], { type: "text/csv" });
  Object.assign(make("a"), { href: URL.createObjectURL(file), download: "relays.csv" }).click();
};

element("more").onclick = () => showRows((rowCount += ROWS_AT_A_TIME));

for (const column of columns) {
  column.cell = make("th", Object.assign(make("button", column.heading), { onclick: () => sortBy(column) }));
  document.querySelector("thead tr").append(column.cell);
}
