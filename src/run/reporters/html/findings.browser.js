import { byId, count, element, report } from "./common.browser.js";
import { exchangePanes } from "./exchange.browser.js";
import { foldedList } from "./overview.browser.js";

const CATEGORY_NAMES = {
  "access-control": "Access control",
  crash: "Crash",
  "accepted-input": "Bad input accepted",
  document: "Document",
};

function findStanding({ failsRun, accepted }) {
  if (failsRun) {
    return "failed";
  }
  return accepted ? "accepted" : "noted";
}

function breakAtSlashes(text) {
  return text.split(/(?=\/)/).flatMap((piece) => [piece, element("wbr", {})]);
}

function findingRow(finding) {
  const standing = findStanding(finding);
  const { operations, example } = finding;
  const spread = operations.length === 1 ? example.place.split(", ")[0] : `${count(operations.length)} operations`;
  const summary = element(
    "summary",
    {},
    element("span", { className: `badge ${standing}` }, standing),
    element("span", { className: "category" }, CATEGORY_NAMES[finding.category]),
    element("span", { className: "name" }, finding.title),
    element("span", { className: "spread" }, ...(finding.title.includes(spread) ? [] : breakAtSlashes(spread))),
  );
  const details = element("details", { className: "row finding" }, summary);
  details.addEventListener("toggle", () => details.append(findingBody(finding)), { once: true });
  return details;
}

function describeLocation({ file, line }) {
  return line === null ? file : `${file}:${line}`;
}

function findingBody(finding) {
  const { check, fingerprint, location, example, places } = finding;
  const facts = [
    ["Example", example.place],
    ["Note", example.detail],
    ["Document", `${describeLocation(location)} ${location.pointer}`],
    ["Check", `${check}, fingerprint ${fingerprint}`],
  ].flatMap(([label, text]) => (text ? [element("dt", {}, label), element("dd", {}, text)] : []));
  const placeItems = places.map((place) => [
    place.name,
    element(
      "small",
      {},
      ` ${place.rule}, line ${place.location.line ?? "unknown"}${place.accepted ? ", accepted" : ""}`,
    ),
  ]);
  return element(
    "div",
    { className: "detail" },
    element("dl", {}, ...facts),
    exchangePanes(example, "Smallest request"),
    foldedList(`Places: ${count(places.length)}. Requests: ${count(finding.count)}.`, placeItems),
  );
}

function showFindings() {
  const { findings, words } = report;
  byId("findings-summary").textContent = words.findings;
  const stale = foldedList(`Accepted, but no longer found: ${words.noLongerFound.length}`, words.noLongerFound);
  for (const row of [...findings.map(findingRow), stale]) {
    if (row) {
      byId("findings").append(row);
    }
  }
}

showFindings();
