import { breakAtSlashes, byId, count, describeFacts, element, foldedList, report } from "./common.browser.js";
import { exchangePanes } from "./exchange.browser.js";
import { followFilter, setFilter, toSubject } from "./filter.browser.js";

/** The fingerprint also finds it in the report of a later run, where its number differs. */
export const findingId = ({ fingerprint }) => `finding-${fingerprint}`;

/** Each place of each finding, with what the filter looks at. */
export const sightings = report.findings.flatMap((finding) =>
  finding.places.map((place) => {
    const { check, title, categoryName, fingerprint } = finding;
    const texts = [title, categoryName, fingerprint, place.standing, place.name, place.rule];
    return { finding, place, subject: toSubject(place.operationName, [check], texts) };
  }),
);

function findingRow(finding) {
  const { number, standing, title, spread, reason } = finding;
  const id = findingId(finding);
  const summary = element(
    "summary",
    {},
    element("a", { className: "number", href: `#${id}`, title: "Link to this finding" }, `#${number}`),
    element("span", { className: `badge ${standing}`, title: reason }, standing),
    element("span", { className: "category" }, finding.categoryName),
    element("span", { className: "name" }, title),
    element("span", { className: "spread" }, ...(title.includes(spread) ? [] : breakAtSlashes(spread))),
  );
  const details = element("details", { className: "row finding", id }, summary);
  details.addEventListener("toggle", () => details.append(findingBody(finding)), { once: true });
  return details;
}

function findingBody(finding) {
  const { check, fingerprint, facts, reason, places } = finding;
  const placeItems = places.map(({ name, rule, line, accepted }) => [
    name,
    element("small", {}, ` ${rule}, line ${line ?? "unknown"}${accepted ? ", accepted" : ""}`),
  ]);
  return element(
    "div",
    { className: "detail" },
    element("p", { className: "muted" }, reason),
    describeFacts([...facts, ["Check", `${check}, fingerprint ${fingerprint}`]]),
    exchangePanes(finding, "Smallest request"),
    foldedList(`Places: ${count(places.length)}. Requests: ${count(finding.count)}.`, placeItems),
  );
}

function openFinding(hash) {
  const row = hash.startsWith("#finding-") && byId(hash.slice(1));
  if (!row) {
    return;
  }
  if (row.hidden) {
    setFilter("");
  }
  row.open = true;
  row.scrollIntoView();
}

function showFindings() {
  const { findings, findingsSummary, sideLists } = report;
  byId("findings-summary").textContent = findingsSummary;
  byId("findings").append(...findings.map(findingRow));
  byId("side-lists").append(...sideLists.map(({ heading, items }) => foldedList(`${heading}: ${items.length}`, items)));
  followFilter((matches) => {
    const shown = new Set(sightings.filter(({ subject }) => matches?.(subject) ?? true).map(({ finding }) => finding));
    for (const finding of findings) {
      byId(findingId(finding)).hidden = !shown.has(finding);
    }
    byId("findings").hidden = shown.size === 0;
    byId("findings-count").textContent = matches ? `The filter leaves ${shown.size} of ${findings.length}.` : "";
  });
  addEventListener("hashchange", () => openFinding(location.hash));
  // A link to the finding that the address names already changes no hash.
  document.addEventListener("click", ({ target }) => openFinding(target.closest("a")?.hash ?? ""));
  openFinding(location.hash);
}

showFindings();
