const report = JSON.parse(document.getElementById("report").textContent);

/** Worst first. */
const MARKS = { failed: "✗", inconclusive: "?", skipped: "–", passed: "✓" };
const VERDICTS = Object.keys(MARKS);
const KINDS = {
  Auth: /^security$/,
  Required: /required$/i,
  Type: /^type$/,
  Enum: /^(enum|const)$/,
  Range: /(minimum|maximum|multipleOf)$/i,
  Length: /Length$/,
  Pattern: /^pattern$/,
  Format: /^format$/,
  Array: /(items|contains)$/i,
  Object: /propert/i,
  Body: /^(syntax|mediaType)$/,
  Valid: /^valid$/,
  Other: /(?:)/,
};
const PAGE_SIZE = 100;

const byId = (id) => document.getElementById(id);
const count = (number) => number.toLocaleString("en");
const routeOf = ({ method, path }) => `${method} ${path}`;
const capitalised = (word) => word[0].toUpperCase() + word.slice(1);

/** Strings become text nodes, which is the only way that the report's text gets into the page. */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}

const kindsByKeyword = new Map();

function kindOf({ constraints, expectedStatusCode }) {
  const keyword = expectedStatusCode < 400 ? "valid" : (constraints[0]?.keyword ?? "");
  if (!kindsByKeyword.has(keyword)) {
    const kind = Object.keys(KINDS).find((name) => KINDS[name].test(keyword));
    kindsByKeyword.set(keyword, kind);
  }
  return kindsByKeyword.get(keyword);
}

const rows = report.operations
  .flatMap((operation, index) =>
    operation.cases.map((result) => ({ result, operation, index: String(index), kind: kindOf(result) })),
  )
  .sort((a, b) => VERDICTS.indexOf(a.result.verdict) - VERDICTS.indexOf(b.result.verdict));
const kinds = Object.keys(KINDS).filter((kind) => rows.some((row) => row.kind === kind));

function showSummary() {
  const { title, baseUrl, startedAt, durationMs, version, summary, stopped, errors } = report;
  document.title = `${title}: API test report`;
  byId("title").textContent = title;
  const when = new Date(startedAt).toLocaleString();
  const size = `${count(summary.cases)} cases in ${(durationMs / 1000).toFixed(2)} s`;
  byId("about").textContent = [baseUrl, when, size, `openapi-testgen ${version}`].join("  ·  ");
  for (const text of [stopped, ...errors.map(({ operation, message }) => `${operation}: ${message}`)]) {
    if (text) byId("alerts").append(element("p", { className: "alert" }, text));
  }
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
    if (summary[verdict] === 0) continue;
    byId("bar").appendChild(element("div", { className: verdict })).style.flexGrow = summary[verdict];
  }
}

function showMap() {
  // The rows come worst first, so the operations do too, and the first case of a cell has its worst verdict.
  const lines = new Map();
  for (const { index, kind, result } of rows) {
    if (!lines.has(index)) lines.set(index, {});
    const cells = lines.get(index);
    cells[kind] ??= { verdict: result.verdict, worst: 0, all: 0 };
    cells[kind].all++;
    if (result.verdict === cells[kind].verdict) cells[kind].worst++;
  }
  const heads = ["Operation", ...kinds].map((text) => element("th", { scope: "col" }, text));
  const body = element("tbody");
  for (const [index, cells] of lines) {
    const operation = report.operations[index];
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
  const ariaLabel = `${routeOf(report.operations[operation])}, ${kind}: ${worst} of ${all} ${verdict}`;
  const onclick = () => jumpTo({ operation, kind });
  const text = `${MARKS[verdict]} ${worst === all ? all : `${worst}/${all}`}`;
  return element("button", { className: `cell ${verdict}`, ariaLabel, title: ariaLabel, tabIndex: -1, onclick }, text);
}

/** The map is one stop for the Tab key, and the arrow keys move within it. */
function moveInMap(event) {
  const [down, right] =
    { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key] ?? [];
  if (down === undefined) return;
  event.preventDefault();
  const lines = event.currentTarget.rows;
  const step = (cell) => lines[cell.parentElement.sectionRowIndex + down]?.cells[cell.cellIndex + right];
  let cell = step(event.target.parentElement);
  while (cell && !cell.firstChild) cell = step(cell);
  if (!cell) return;
  event.currentTarget.querySelector('[tabindex="0"]').tabIndex = -1;
  cell.firstChild.tabIndex = 0;
  cell.firstChild.focus();
}

function routeParts({ method, path }) {
  return [element("b", { className: "method" }, method), ` ${path}`];
}

function caseRow({ result, operation }) {
  const summary = element(
    "summary",
    {},
    element("span", { className: `badge ${result.verdict}` }, `${MARKS[result.verdict]} ${result.verdict}`),
    element("span", { className: "route" }, ...routeParts(operation)),
    element("span", { className: "name" }, result.name),
    element("span", { className: "status" }, String(result.response?.status ?? "")),
  );
  const details = element("details", {}, summary);
  details.addEventListener("toggle", () => details.append(caseBody(result, operation)), { once: true });
  return details;
}

function caseBody(result, { validRequest }) {
  const facts = [
    ...result.constraints.map(({ text, place, pointer }) => ["Constraint", text, place ?? pointer]),
    ["Sent", result.sent],
    ["Expected", String(result.expectedStatusCode)],
  ].flatMap(([label, text, place]) =>
    text ? [element("dt", {}, label), element("dd", {}, text, place && element("small", {}, ` ${place}`))] : [],
  );
  const message = result.cause === "unconfirmed" ? "Unconfirmed: no valid request went first." : result.message;
  return element(
    "div",
    { className: "detail" },
    message && element("p", { className: "message" }, message),
    element("dl", {}, ...facts),
    exchange(result, "Request"),
    result.cause === "valid-refused" && validRequest && exchange(validRequest, "Valid request"),
  );
}

function exchange({ request, response, curl }, title) {
  if (!request) return undefined;
  const text = (start, { headers, body, truncated }) =>
    `${[start, ...headers.map((pair) => pair.join(": "))].join("\n")}\n\n${body ?? ""}${truncated ? "…" : ""}`.trim();
  const pane = (heading, content, className = "") =>
    element("div", { className }, element("h3", {}, ...heading), element("pre", { tabIndex: 0 }, content));
  const copy = element("button", { onclick: () => copyText(copy, curl) }, "Copy");
  return element(
    "div",
    { className: "exchange" },
    pane([title], text(`${request.method} ${request.url}`, request)),
    pane(["Response"], response ? text(response.status, response) : "None"),
    curl && pane(["Send it again", navigator.clipboard && copy], curl, "across"),
  );
}

async function copyText(button, text) {
  await navigator.clipboard.writeText(text);
  button.textContent = "Copied";
}

const FILTERS = ["search", "verdict", "operation", "kind"];
let matches = [];

function searchTextOf(row) {
  const { name, message, sent, constraints, response } = row.result;
  const places = constraints.flatMap(({ text, pointer }) => [text, pointer]);
  const parts = [routeOf(row.operation), row.operation.operationName, name, message, sent, response?.status, places];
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
      words.every((word) => (row.text ?? searchTextOf(row)).includes(word)),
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
  for (const id of FILTERS) byId(id).value = values[id] ?? "";
  showCases();
}

function jumpTo(values) {
  setFilters(values);
  byId("cases").querySelector("summary")?.focus({ preventScroll: true });
  byId("cases-title").scrollIntoView();
}

function wireFilters() {
  const choices = {
    verdict: VERDICTS.map((verdict) => [capitalised(verdict), verdict]),
    operation: report.operations.map((operation, index) => [routeOf(operation), index]),
    kind: kinds.map((kind) => [kind, kind]),
  };
  for (const [id, options] of Object.entries(choices)) {
    for (const [text, value] of [["All", ""], ...options]) byId(id).add(new Option(text, value));
  }
  for (const id of FILTERS) byId(id).addEventListener("input", showCases);
  byId("clear").onclick = () => setFilters({});
  byId("more").onclick = () => showMore().firstChild.focus();
  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target.matches("input, select")) return;
    event.preventDefault();
    byId("search").focus();
  });
}

showSummary();
showMap();
wireFilters();
showCases();
if (report.summary.failed > 0) byId("cases").firstChild.open = true;
