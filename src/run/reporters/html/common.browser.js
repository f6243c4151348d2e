export const report = JSON.parse(document.getElementById("report").textContent);

/** Worst first. */
export const MARKS = { failed: "✗", inconclusive: "?", skipped: "–", passed: "✓" };
export const VERDICTS = Object.keys(MARKS);
export const byId = (id) => document.getElementById(id);
export const count = (number) => number.toLocaleString("en");
export const describeRoute = ({ method, path }) => `${method} ${path}`;
export const capitalised = (word) => word[0].toUpperCase() + word.slice(1);

/** Strings become text nodes, which is the only way that the report's text gets into the page. */
export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}

export function routeParts({ method, path }) {
  return [element("b", { className: "method" }, method), " ", ...breakAtSlashes(path)];
}

export function breakAtSlashes(text) {
  return text.split(/(?=\/)/).flatMap((piece) => [piece, element("wbr", {})]);
}

/** A line that opens to a list. Without items, it is nothing. */
export function foldedList(heading, items, open = false) {
  if (items.length === 0) {
    return undefined;
  }
  const list = element("ul", {}, ...items.map((item) => element("li", {}, ...[item].flat())));
  return element("details", { className: "note", open }, element("summary", {}, heading), list);
}

export function describeFacts(facts) {
  const known = facts.filter(([, text]) => text);
  return element(
    "dl",
    {},
    ...known.flatMap(([label, ...parts]) => [element("dt", {}, label), element("dd", {}, ...parts)]),
  );
}
