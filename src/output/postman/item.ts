import { getOrPut } from "../../data/collections.ts";
import type { Operation } from "../../spec/document.ts";
import type { ExportedFinding } from "../exported/findings/model.ts";
import { findMissingHeaders } from "../exported/missing-headers.ts";
import type { ExportedTest, OpenRequest, Part, Slot } from "../exported/model.ts";
import type { TestExporter } from "../exported/test-exporter.ts";
import { buildFindingEvents, buildTestEvents } from "./scripts.ts";

/**
 * Postman would put a variable's value, such as a credential, in the place of such text. It has no
 * escape.
 */
const VARIABLE_REFERENCE = /\{\{[^{}]*\}\}/;
const HAS_VARIABLE_REFERENCE =
  "Postman would read the double braces in this request as a variable.";

const NO_REQUEST: OpenRequest = { method: "GET", url: ["/"], headers: [], body: null };

/** Builds the request of one test, with its scripts. */
export function buildItem(
  test: ExportedTest,
  operation: Operation,
  exporter: TestExporter,
): object {
  const { request, scripts } = buildRequest(test.request, test.heldBack, exporter);
  const leftOut = findMissingHeaders(test.request, operation).map((name) => [
    name.toLowerCase(),
    true,
  ]);
  return {
    name: test.testCase.name,
    event: buildTestEvents(test, scripts, exporter.isPlain),
    request,
    protocolProfileBehavior:
      leftOut.length === 0 ? undefined : { disabledSystemHeaders: Object.fromEntries(leftOut) },
  };
}

export function buildFindingItem(finding: ExportedFinding, exporter: TestExporter): object {
  const last = finding.steps.at(-1)?.request ?? NO_REQUEST;
  const { request, scripts } = buildRequest(last, finding.skipReason, exporter);
  return { name: finding.title, event: buildFindingEvents(finding, scripts), request };
}

function buildRequest(
  request: OpenRequest,
  heldBack: string | undefined,
  { identity }: TestExporter,
) {
  const variables = new Map<Slot, string>();
  const writeSlot = (slot: Slot): string => {
    const isPlainCredential =
      slot.kind === "credential" && slot.in === "header" && !identity.fallbacks.has(slot.variable);
    return isPlainCredential
      ? slot.variable
      : getOrPut(variables, slot, () => `value${variables.size + 1}`);
  };
  const write = (parts: readonly Part[]): string =>
    parts.map((part) => (typeof part === "string" ? part : `{{${writeSlot(part)}}}`)).join("");

  const built = {
    method: request.method,
    header: request.headers.map(([key, value]) => ({ key, value: write(value) })),
    url: buildUrl(write(request.url)),
    body: request.body === null ? undefined : { mode: "raw", raw: write(request.body) },
  };
  const skipReason =
    heldBack ?? (holdsVariableReference(request) ? HAS_VARIABLE_REFERENCE : undefined);
  return { request: built, scripts: { variables, skipReason } };
}

function buildUrl(target: string): object {
  const [path = "", query] = target.split(/\?(.*)/s);
  const pairs = query?.split("&").map((pair) => {
    const [key, value = null] = pair.split(/=(.*)/s);
    return { key, value };
  });
  return {
    raw: `{{baseUrl}}${target}`,
    host: ["{{baseUrl}}"],
    path: path.split("/").slice(1),
    query: pairs,
  };
}

function holdsVariableReference({ headers, body }: OpenRequest): boolean {
  const parts = [...headers.flat(2), ...(body ?? [])];
  return parts.some((part) => typeof part === "string" && VARIABLE_REFERENCE.test(part));
}
