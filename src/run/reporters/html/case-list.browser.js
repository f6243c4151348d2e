import { caseRow } from "./case-row.browser.js";
import { kinds, operations, rows } from "./case-table.browser.js";
import { byId, capitalised, count, describeRoute, VERDICTS } from "./common.browser.js";

const PAGE_SIZE = 100;
const FILTERS = ["search", "verdict", "operation", "kind"];
let matches = [];

function buildSearchText(row) {
  const { name, message, sent, constraints, response } = row.result;
  const places = constraints.flatMap(({ text, pointer }) => [text, pointer]);
  const parts = [
    describeRoute(row.operation),
    row.operation.operationName,
    name,
    message,
    sent,
    response?.status,
    places,
  ];
  row.text ??= parts.join("\n").toLowerCase();
  return row.text;
}

function showCases() {
  const [search, verdict, operation, kind] = FILTERS.map((id) => byId(id).value);
  const words = search.toLowerCase().match(/\S+/g) ?? [];
  matches = rows.filter(
    (row) =>
      (!verdict || row.result.verdict === verdict) &&
      (!operation || row.index === operation) &&
      (!kind || row.kind === kind) &&
      words.every((word) => (row.text ?? buildSearchText(row)).includes(word)),
  );
  byId("count").textContent = `${count(matches.length)} of ${count(rows.length)} cases`;
  byId("cases").replaceChildren();
  showMore();
}

/** Gives the first of the new rows. */
function showMore() {
  const shown = byId("cases").childElementCount;
  const added = matches.slice(shown, shown + PAGE_SIZE).map(caseRow);
  byId("cases").append(...added);
  byId("more").hidden = shown + PAGE_SIZE >= matches.length;
  return added[0];
}

function setFilters(values) {
  for (const id of FILTERS) {
    byId(id).value = values[id] ?? "";
  }
  showCases();
}

export function jumpTo(values) {
  setFilters(values);
  byId("cases").querySelector("summary")?.focus({ preventScroll: true });
  byId("cases-title").scrollIntoView();
}

function wireFilters() {
  const choices = {
    verdict: VERDICTS.map((verdict) => [capitalised(verdict), verdict]),
    operation: operations.map((operation, index) => [describeRoute(operation), index]),
    kind: kinds.map((kind) => [kind, kind]),
  };
  for (const [id, options] of Object.entries(choices)) {
    for (const [text, value] of [["All", ""], ...options]) {
      byId(id).add(new Option(text, value));
    }
  }
  for (const id of FILTERS) {
    byId(id).addEventListener("input", showCases);
  }
  byId("clear").onclick = () => setFilters({});
  byId("more").onclick = () => showMore().firstChild.focus();
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target.matches("input, select")) {
      return;
    }
    event.preventDefault();
    byId("search").focus();
  });
}

wireFilters();
showCases();
