import { jumpTo } from "./case-list.browser.js";
import { filterFindings, filterProbes, filterRows, isCrash, kinds, operations } from "./case-table.browser.js";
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
import { followFilter, toSubject } from "./filter.browser.js";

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

/** For each operation and kind, the worst verdict and its share. The rows come worst first. */
function countCells(matches) {
  const lines = operations.map(() => ({}));
  for (const { index, kind, result } of filterRows(matches)) {
    const cells = lines[index];
    cells[kind] ??= { verdict: result.verdict, worst: 0, all: 0 };
    cells[kind].all++;
    if (result.verdict === cells[kind].verdict) {
      cells[kind].worst++;
    }
  }
  return lines;
}

/** Worst first. A crash or a hole in access control stands out though it is only noted. */
const TONES = ["failed", "grave", "inconclusive", "skipped", "noted", "passed", "accepted"];

function findTone({ finding, place }) {
  const isGrave = finding.category === "crash" || finding.category === "access-control";
  return place.standing === "noted" && isGrave ? "grave" : place.standing;
}

const rankTones = (tones) => Math.min(TONES.length, ...tones.map((tone) => TONES.indexOf(tone)));

function showMap(matches) {
  const lines = countCells(matches)
    .map((cells, index) => {
      const operation = operations[index];
      const findings = filterFindings(operation, matches);
      const tones = [...findings.map(findTone), ...Object.values(cells).map(({ verdict }) => verdict)];
      return { operation, index, cells, findings, probes: filterProbes(operation, matches), rank: rankTones(tones) };
    })
    .filter(
      ({ operation, probes, rank }) =>
        !matches ||
        rank < TONES.length ||
        probes.length > 0 ||
        matches(toSubject(operation.operationName, [], [describeRoute(operation)])),
    )
    .sort((a, b) => a.rank - b.rank);
  const [body] = byId("map").tBodies;
  body.replaceChildren(...lines.map(mapRow));
  body.querySelector("button")?.setAttribute("tabindex", "0");
  byId("map-count").textContent = matches
    ? `The filter leaves ${count(lines.length)} of ${count(operations.length)}.`
    : "";
}

function mapRow({ operation, index, cells, findings, probes }) {
  const cell = (tone, text, label, kind) => {
    const ariaLabel = `${describeRoute(operation)}, ${label}`;
    const onclick = () => jumpTo({ operation: index, kind });
    return element("button", { className: `cell ${tone}`, ariaLabel, title: ariaLabel, tabIndex: -1, onclick }, text);
  };
  const share = (part, all) => (part === all ? String(all) : `${part}/${all}`);
  const caseCell = (kind) => {
    const { verdict, worst, all } = cells[kind];
    return cell(verdict, `${MARKS[verdict]} ${share(worst, all)}`, `${kind}: ${worst} of ${all} ${verdict}`, kind);
  };
  const crashes = probes.filter(isCrash).length;
  const probeText = crashes > 0 ? `${MARKS.failed} ${share(crashes, probes.length)}` : String(probes.length);
  const buttons = [
    findings.length > 0 &&
      cell(TONES[rankTones(findings.map(findTone))], String(findings.length), `Findings: ${findings.length}`),
    probes.length > 0 &&
      cell(crashes > 0 ? "grave" : "none", probeText, `Probes: ${crashes} of ${probes.length} got a 5xx or no answer`),
    ...kinds.map((kind) => cells[kind] && caseCell(kind)),
  ];
  const onclick = () => jumpTo({ operation: index });
  const name = element("button", { onclick, tabIndex: -1, title: operation.operationName }, ...routeParts(operation));
  return element(
    "tr",
    {},
    element("th", { scope: "row" }, name),
    ...buttons.map((button) => element("td", {}, button)),
  );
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
byId("map").append(
  element(
    "thead",
    {},
    element(
      "tr",
      {},
      ...["Operation", "Findings", "Probes", ...kinds].map((text) => element("th", { scope: "col" }, text)),
    ),
  ),
  element("tbody", { onkeydown: moveInMap }),
);
followFilter(showMap);
