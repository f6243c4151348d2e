import { byId, describeRoute, VERDICTS } from "./common.browser.js";
import { toSubject } from "./filter.browser.js";
import { sightings } from "./findings.browser.js";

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

const sightingsByOperation = new Map(operations.map(({ operationName }) => [operationName, []]));
for (const sighting of sightings) {
  sightingsByOperation.get(sighting.place.operationName)?.push(sighting);
}

export const isCrash = ({ status }) => status === null || status >= 500;

/** Without a filter, `matches` is absent. */
export function filterRows(matches) {
  return matches ? rows.filter((row) => matches(row.subject ?? describeRow(row))) : rows;
}

function describeRow(row) {
  const { operation, result } = row;
  const { name, message, sent, constraints, response, verdict } = result;
  const findings = sightingsByOperation
    .get(operation.operationName)
    .filter(({ place }) => place.cases.includes(name))
    .map(({ finding }) => finding);
  const places = constraints.flatMap(({ text, pointer }) => [text, pointer]);
  const texts = [describeRoute(operation), name, message, sent, verdict, response?.status, ...places];
  const checks = findings.map(({ check }) => check);
  row.subject = toSubject(operation.operationName, checks, [...texts, ...findings.map(({ title }) => title)]);
  return row.subject;
}

/** One sighting for each finding of an operation, the gravest where it has several. */
export function filterFindings({ operationName }, matches) {
  const byFinding = new Map();
  for (const sighting of sightingsByOperation.get(operationName)) {
    if ((matches?.(sighting.subject) ?? true) && (sighting.place.failsRun || !byFinding.has(sighting.finding))) {
      byFinding.set(sighting.finding, sighting);
    }
  }
  return [...byFinding.values()];
}

export function filterProbes(operation, matches) {
  if (!matches) {
    return operation.probes;
  }
  return operation.probes.filter((probe) => {
    const { check, name, status } = probe;
    probe.subject ??= toSubject(operation.operationName, [check], [describeRoute(operation), name, status]);
    return matches(probe.subject);
  });
}
