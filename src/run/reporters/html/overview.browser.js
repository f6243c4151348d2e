import { byId, count, element, foldedList, report } from "./common.browser.js";
import { commandPane } from "./exchange.browser.js";

const MOST_REASONS = 4;
const MOST_LEFT_IN_VIEW = 3;

function showHeader() {
  const { title, baseUrl, startedAt, version, size, alerts } = report;
  document.title = `${title}: API test report`;
  byId("title").textContent = title;
  const when = new Date(startedAt).toLocaleString();
  byId("about").textContent = [baseUrl, when, size, `openapi-testgen ${version}`].join("  ·  ");
  byId("alerts").append(...alerts.map((text) => element("p", { className: "alert" }, text)));
}

/** The notes past the first few are folded away, so that the findings stay near the top. */
function foldRest(notes, most, noun) {
  if (notes.length <= most + 1) {
    return notes;
  }
  const rest = notes.slice(most);
  const summary = element("summary", {}, `${count(rest.length)} more ${noun}`);
  return [...notes.slice(0, most), element("details", { className: "note" }, summary, ...rest)];
}

function showReach() {
  const { reach, reachSummary, repairs, cleanUpSummary, leftBehind } = report;
  byId("reach-title").textContent = reachSummary;
  const shares = { passed: reach.reached, skipped: reach.operations - reach.reached };
  for (const [className, share] of Object.entries(shares)) {
    if (share > 0) {
      byId("reach-bar").appendChild(element("div", { className })).style.flexGrow = share;
    }
  }
  const reasons = reach.unreached.map(({ message, operations }) => foldedList(message, operations));
  const notes = [
    ...foldRest(reasons, MOST_REASONS, "reasons"),
    foldedList(`Valid requests that needed more than the document says: ${repairs.length}`, repairs),
    leftBehind.length === 0 && cleanUpSummary && element("p", { className: "note" }, cleanUpSummary),
  ];
  byId("reach").append(...notes.filter(Boolean));
}

function showLeftBehind() {
  const { leftBehind, cleanUpSummary } = report;
  if (leftBehind.length === 0) {
    return;
  }
  byId("left-section").hidden = false;
  byId("left-link").hidden = false;
  byId("left-title").textContent = `Left behind: ${count(leftBehind.length)}`;
  byId("left-warning").textContent = `⚠ The server is not as the run found it. ${cleanUpSummary}`;
  const notes = leftBehind.map(([text, curl]) =>
    curl
      ? element("details", { className: "note" }, element("summary", {}, text), commandPane("Remove it", curl))
      : element("p", { className: "note" }, text),
  );
  byId("left").append(...foldRest(notes, MOST_LEFT_IN_VIEW, "things"));
}

showHeader();
showReach();
showLeftBehind();
