import { filterFindings, filterProbes, isCrash } from "./case-table.browser.js";
import { byId, element, foldedList } from "./common.browser.js";
import { findingId } from "./findings.browser.js";

function findingItem({ finding, place }) {
  return [
    element("span", { className: `badge ${place.standing}` }, place.standing),
    element("a", { href: `#${findingId(finding)}` }, `#${finding.number} ${finding.title}`),
  ];
}

function probeItem(probe) {
  const { check, name, method, url, status } = probe;
  return [
    element("span", { className: `badge ${isCrash(probe) ? "failed" : "none"}` }, String(status ?? "no answer")),
    name,
    element("small", {}, ` ${check}, ${method} ${url.length > 200 ? `${url.slice(0, 200)}…` : url}`),
  ];
}

/** What an operation showed beside its cases, which may all have passed while a probe crashed it. */
export function showOperation(operation, matches) {
  const findings = operation ? filterFindings(operation, matches) : [];
  const probes = operation ? filterProbes(operation, matches) : [];
  const crashed = probes.filter(isCrash);
  const heading = `Probes: ${probes.length}${crashed.length > 0 ? `, of which ${crashed.length} got a 5xx or no answer` : ""}`;
  const lists = [
    foldedList(`Findings: ${findings.length}`, findings.map(findingItem), true),
    foldedList(heading, [...new Set([...crashed, ...probes])].map(probeItem), crashed.length > 0),
  ];
  byId("operation-panel").replaceChildren(...lists.filter(Boolean));
}
