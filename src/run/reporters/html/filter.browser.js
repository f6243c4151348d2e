import { byId, report } from "./common.browser.js";

const listeners = [];
const tagsByOperation = new Map(report.tags);

/** What the filter looks at in a finding's place, an operation, a probe or a case. */
export function toSubject(operationName, checks, texts) {
  const lower = (names) => names.map((name) => name.toLowerCase());
  const tags = tagsByOperation.get(operationName) ?? [];
  const text = [operationName, ...tags, ...checks, ...texts].join("\n").toLowerCase();
  return { tag: lower(tags), check: lower(checks), text };
}

/** A test that each word of the filter must pass, or nothing while the filter is empty. */
export function readFilter() {
  const terms = [
    ...byId("filter")
      .value.toLowerCase()
      .matchAll(/(?:(tag|check):)?(?:"([^"]*)"?|(\S+))/g),
  ];
  const tests = terms.map(([, field, quoted, plain]) => {
    const word = quoted ?? plain;
    return field ? (subject) => subject[field].includes(word) : (subject) => subject.text.includes(word);
  });
  return tests.length === 0 ? undefined : (subject) => tests.every((test) => test(subject));
}

/** Calls `show` now, and whenever the filter changes. */
export function followFilter(show) {
  listeners.push(show);
  show(readFilter());
}

export function setFilter(text) {
  byId("filter").value = text;
  applyFilter();
}

function applyFilter() {
  const matches = readFilter();
  for (const show of listeners) {
    show(matches);
  }
}

function wireFilter() {
  const hint = (field) => (name) => (/\s/.test(name) ? `${field}:"${name}"` : `${field}:${name}`);
  const tags = [...tagsByOperation.values()].flat().map(hint("tag"));
  const checks = report.findings.map(({ check }) => check).map(hint("check"));
  byId("filter-hints").append(...[...new Set([...checks, ...tags])].sort().map((text) => new Option(text)));
  byId("filter").addEventListener("input", applyFilter);
  document.addEventListener("keydown", (event) => {
    if (event.key === "/" && !event.target.matches("input, select")) {
      event.preventDefault();
      byId("filter").focus();
    }
  });
}

wireFilter();
