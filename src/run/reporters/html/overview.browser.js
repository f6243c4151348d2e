import { byId, count, element, report } from "./common.browser.js";

const MOST_REASONS = 4;

function showHeader() {
  const { title, baseUrl, startedAt, durationMs, version, summary, probeCount, stopped, errors } = report;
  document.title = `${title}: API test report`;
  byId("title").textContent = title;
  const when = new Date(startedAt).toLocaleString();
  const size = `${count(summary.cases)} cases and ${count(probeCount)} probes in ${(durationMs / 1000).toFixed(2)} s`;
  byId("about").textContent = [baseUrl, when, size, `openapi-testgen ${version}`].join("  ·  ");
  for (const text of [stopped, ...errors.map(({ operation, message }) => `${operation}: ${message}`)]) {
    if (text) {
      byId("alerts").append(element("p", { className: "alert" }, text));
    }
  }
}

/** A line that opens to a list. Without items, it is nothing. */
export function foldedList(heading, items) {
  if (items.length === 0) {
    return undefined;
  }
  const list = element("ul", {}, ...items.map((item) => element("li", {}, ...[item].flat())));
  return element("details", { className: "note" }, element("summary", {}, heading), list);
}

function leftBehindItem({ description, reason, isCertain, curl }) {
  return [`${description}${isCertain ? "" : " (perhaps)"}: ${reason}`, curl && element("pre", { tabIndex: 0 }, curl)];
}

/** The smaller reasons are folded away, so that the findings stay on the first screen. */
function reasonNotes(unreached) {
  const notes = unreached.map(({ message, operations }) => foldedList(message, operations));
  if (notes.length <= MOST_REASONS + 1) {
    return notes;
  }
  const rest = notes.slice(MOST_REASONS);
  const summary = element("summary", {}, `${rest.length} more reasons`);
  return [...notes.slice(0, MOST_REASONS), element("details", { className: "note" }, summary, ...rest)];
}

function showReach() {
  const { reach, cleanUp, words } = report;
  byId("reach-title").textContent = words.reach;
  const shares = { passed: reach?.reached, skipped: reach?.operations - reach?.reached };
  for (const [className, share] of Object.entries(shares)) {
    if (share > 0) {
      byId("reach-bar").appendChild(element("div", { className })).style.flexGrow = share;
    }
  }
  const notes = [
    ...reasonNotes(reach?.unreached ?? []),
    foldedList(`Valid requests that needed more than the document says: ${words.repairs.length}`, words.repairs),
    foldedList(words.cleanUp, (cleanUp?.leftBehind ?? []).map(leftBehindItem)) ??
      (words.cleanUp && element("p", { className: "note" }, words.cleanUp)),
  ];
  byId("reach").append(...notes.filter(Boolean));
}

showHeader();
showReach();
