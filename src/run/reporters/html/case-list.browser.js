import { caseRow } from "./case-row.browser.js";
import { filterRows, kinds, operations, rows } from "./case-table.browser.js";
import { byId, capitalised, count, describeRoute, VERDICTS } from "./common.browser.js";
import { followFilter, readFilter, setFilter } from "./filter.browser.js";
import { showOperation } from "./operation-panel.browser.js";

const PAGE_SIZE = 100;
const CHOICES = ["verdict", "operation", "kind"];
let listed = [];

function showCases(matches) {
  const [verdict, operation, kind] = CHOICES.map((id) => byId(id).value);
  listed = filterRows(matches).filter(
    (row) =>
      (!verdict || row.result.verdict === verdict) &&
      (!operation || row.index === operation) &&
      (!kind || row.kind === kind),
  );
  showOperation(operations[operation], matches);
  byId("count").textContent = `${count(listed.length)} of ${count(rows.length)} cases`;
  byId("cases").replaceChildren();
  showMore();
}

/** Gives the first of the new rows. */
function showMore() {
  const shown = byId("cases").childElementCount;
  const added = listed.slice(shown, shown + PAGE_SIZE).map(caseRow);
  byId("cases").append(...added);
  byId("more").hidden = shown + PAGE_SIZE >= listed.length;
  return added[0];
}

function choose(values) {
  for (const id of CHOICES) {
    byId(id).value = values[id] ?? "";
  }
  showCases(readFilter());
}

/** A cell of cases leads to its first case, and any other to the operation's findings and probes. */
export function jumpTo(values) {
  choose(values);
  const first = values.kind ? null : byId("operation-panel").querySelector("summary");
  (first ?? byId("cases").querySelector("summary"))?.focus({ preventScroll: true });
  byId("cases-title").scrollIntoView();
}

function wireChoices() {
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
  for (const id of CHOICES) {
    byId(id).addEventListener("input", () => showCases(readFilter()));
  }
  byId("clear").onclick = () => {
    choose({});
    setFilter("");
  };
  byId("more").onclick = () => showMore().firstChild.focus();
}

wireChoices();
followFilter(showCases);
