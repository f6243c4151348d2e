export const report = JSON.parse(document.getElementById("report").textContent);

/** Worst first. */
export const MARKS = { failed: "✗", inconclusive: "?", skipped: "–", passed: "✓" };
export const VERDICTS = Object.keys(MARKS);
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

export const byId = (id) => document.getElementById(id);
export const count = (number) => number.toLocaleString("en");
export const routeOf = ({ method, path }) => `${method} ${path}`;
export const capitalised = (word) => word[0].toUpperCase() + word.slice(1);

/** Strings become text nodes, which is the only way that the report's text gets into the page. */
export function element(tag, properties, ...children) {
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

export const rows = report.operations
  .flatMap((operation, index) =>
    operation.cases.map((result) => ({ result, operation, index: String(index), kind: kindOf(result) })),
  )
  .sort((a, b) => VERDICTS.indexOf(a.result.verdict) - VERDICTS.indexOf(b.result.verdict));
export const kinds = Object.keys(KINDS).filter((kind) => rows.some((row) => row.kind === kind));

export function routeParts({ method, path }) {
  return [element("b", { className: "method" }, method), ` ${path}`];
}
