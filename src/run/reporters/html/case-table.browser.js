import { byId, VERDICTS } from "./common.browser.js";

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

async function unpackOperations() {
  const text = atob(byId("operations").textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    bytes[i] = text.charCodeAt(i);
  }
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

export const operations = await unpackOperations();

const kindsByKeyword = new Map();

function findKind({ constraints, expectedStatusCode }) {
  const keyword = expectedStatusCode < 400 ? "valid" : (constraints[0]?.keyword ?? "");
  if (!kindsByKeyword.has(keyword)) {
    const kind = Object.keys(KINDS).find((name) => KINDS[name].test(keyword));
    kindsByKeyword.set(keyword, kind);
  }
  return kindsByKeyword.get(keyword);
}

export const rows = operations
  .flatMap((operation, index) =>
    operation.cases.map((result) => ({ result, operation, index: String(index), kind: findKind(result) })),
  )
  .sort((a, b) => VERDICTS.indexOf(a.result.verdict) - VERDICTS.indexOf(b.result.verdict));
export const kinds = Object.keys(KINDS).filter((kind) => rows.some((row) => row.kind === kind));
