import { jumpTo } from "./case-list.browser.js";
import { kinds, operations, rows } from "./case-table.browser.js";
import {
  byId,
  capitalised,
  count,
  describeRoute,
  element,
  MARKS,
  report,
  routeParts,
  VERDICTS,
} from "./common.browser.js";

function showCounts() {
  const { summary } = report;
  const notes = {
    failed: "the API broke its document",
    inconclusive: "the answer proves nothing",
    skipped: "not sent",
    passed: summary.unconfirmed > 0 ? `${count(summary.unconfirmed)} without a valid request first` : "as documented",
  };
  for (const verdict of VERDICTS) {
    const className = `tile ${summary[verdict] > 0 ? verdict : "none"}`;
    const parts = [
      element("strong", {}, count(summary[verdict])),
      element("span", {}, ` ${capitalised(verdict)} `),
      element("small", {}, notes[verdict]),
    ];
    byId("tiles").append(element("button", { className, onclick: () => jumpTo({ verdict }) }, ...parts));
    if (summary[verdict] === 0) {
      continue;
    }
    byId("bar").appendChild(element("div", { className: verdict })).style.flexGrow = summary[verdict];
  }
}

function showMap() {
  // The rows come worst first, so the operations do too, and the first case of a cell has its worst verdict.
  const lines = new Map();
  for (const { index, kind, result } of rows) {
    if (!lines.has(index)) {
      lines.set(index, {});
    }
    const cells = lines.get(index);
    cells[kind] ??= { verdict: result.verdict, worst: 0, all: 0 };
    cells[kind].all++;
    if (result.verdict === cells[kind].verdict) {
      cells[kind].worst++;
    }
  }
  const heads = ["Operation", ...kinds].map((text) => element("th", { scope: "col" }, text));
  const body = element("tbody");
  for (const [index, cells] of lines) {
    const operation = operations[index];
    const onclick = () => jumpTo({ operation: index });
    const name = element("button", { onclick, tabIndex: -1, title: operation.operationName }, ...routeParts(operation));
    const data = kinds.map((kind) => element("td", {}, cells[kind] && mapCell(cells[kind], index, kind)));
    body.append(element("tr", {}, element("th", { scope: "row" }, name), ...data));
  }
  byId("map").append(element("thead", {}, element("tr", {}, ...heads)), body);
  body.querySelector("button")?.setAttribute("tabindex", "0");
  body.addEventListener("keydown", moveInMap);
}

function mapCell({ verdict, worst, all }, operation, kind) {
  const ariaLabel = `${describeRoute(operations[operation])}, ${kind}: ${worst} of ${all} ${verdict}`;
  const onclick = () => jumpTo({ operation, kind });
  const text = `${MARKS[verdict]} ${worst === all ? all : `${worst}/${all}`}`;
  return element("button", { className: `cell ${verdict}`, ariaLabel, title: ariaLabel, tabIndex: -1, onclick }, text);
}

/** The map is one stop for the Tab key, and the arrow keys move within it. */
function moveInMap(event) {
  const [down, right] =
    { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key] ?? [];
  if (down === undefined) {
    return;
  }
  event.preventDefault();
  const lines = event.currentTarget.rows;
  const step = (cell) => lines[cell.parentElement.sectionRowIndex + down]?.cells[cell.cellIndex + right];
  let cell = step(event.target.parentElement);
  while (cell && !cell.firstChild) {
    cell = step(cell);
  }
  if (!cell) {
    return;
  }
  event.currentTarget.querySelector('[tabindex="0"]').tabIndex = -1;
  cell.firstChild.tabIndex = 0;
  cell.firstChild.focus();
}

showCounts();
showMap();
