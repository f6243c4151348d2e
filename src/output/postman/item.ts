import { getOrPut } from "../../data/collections.ts";
import type { Operation } from "../../spec/document.ts";
import { findMissingHeaders } from "../exported/missing-headers.ts";
import type { ExportedTest, OpenRequest, Part, Slot } from "../exported/model.ts";
import { buildItemEvents } from "./scripts.ts";

/**
 * Postman would put a variable's value, such as a credential, in the place of such text. It has no
 * escape.
 */
const VARIABLE_REFERENCE = /\{\{[^{}]*\}\}/;
const HAS_VARIABLE_REFERENCE =
  "Postman would read the double braces in this request as a variable.";

/** Builds the request of one test, with its scripts. */
export function buildItem(test: ExportedTest, operation: Operation, hasSetUp: boolean): object {
  const { request, testCase } = test;
  const variables = new Map<Slot, string>();
  const writeSlot = (slot: Slot): string => {
    const isPlainCredential = slot.kind === "credential" && slot.in === "header";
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
    test.heldBack ?? (holdsVariableReference(request) ? HAS_VARIABLE_REFERENCE : undefined);
  const leftOut = findMissingHeaders(request, operation).map((name) => [name.toLowerCase(), true]);
  return {
    name: testCase.name,
    event: buildItemEvents({ test, variables, skipReason, hasSetUp }),
    request: built,
    protocolProfileBehavior:
      leftOut.length === 0 ? undefined : { disabledSystemHeaders: Object.fromEntries(leftOut) },
  };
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
