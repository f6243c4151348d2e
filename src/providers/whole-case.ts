import { tryParseJson } from "../data/json.ts";
import { groupsOf } from "../http/credentials.ts";
import type { TestCase } from "../model/test-case.ts";
import { createBodyWire, whyUntestable } from "../proof/body-wire.ts";
import { createParameterWire, isSpread } from "../proof/parameter-wire.ts";
import { PathWire } from "../proof/path-wire.ts";
import { Proof } from "../proof/proof.ts";
import type { ApiDocument, Operation, Parameter } from "../spec/document.ts";
import { declarationOf, mediaKindOf } from "../spec/media-types.ts";
import { slotOf } from "../spec/read-parameters.ts";
import { whyExempt } from "./exemption.ts";

/** The limits on size say what is worth generating, and not what is valid. */
const ANY_SIZE = Number.POSITIVE_INFINITY;

interface SentValue {
  readonly slot: string;
  readonly value: unknown;
}

/** Whether the document allows every part of a case's request. Wherever we cannot tell, the answer is no. */
export function isSurelyValid(testCase: TestCase, operation: Operation, document: ApiDocument): boolean {
  if (testCase.method !== operation.method || testCase.path !== operation.path) return false;
  const sent = listSentValues(testCase);
  const slots = new Set(sent.map(({ slot }) => slot));
  const declared = new Set(operation.parameters.map(slotOf));
  const carriers = operation.security.map((entry) => groupsOf(entry).map(({ carrier }) => slotOf(carrier)));
  const isStray = (slot: string): boolean => !declared.has(slot) && !carriers.flat().includes(slot);
  const isAmbiguous =
    slots.size < sent.length ||
    slots.has(slotOf({ in: "header", name: "Content-Type" })) ||
    (operation.parameters.some(isSpread) && [...slots].some(isStray));
  const isAuthorized = carriers.length === 0 || carriers.some((entry) => entry.every((slot) => slots.has(slot)));
  const isRight = (parameter: Parameter): boolean => {
    if (whyExempt(parameter, operation)) return true;
    const given = sent.find(({ slot }) => slot === slotOf(parameter));
    if (given === undefined) return !parameter.required;
    const plain = createParameterWire(parameter, operation, ANY_SIZE);
    const pathContext = { document, operation, others: testCase.pathParams, allowsSlash: false };
    const wire = parameter.in === "path" ? new PathWire(plain, parameter, pathContext) : plain;
    return new Proof(parameter.schema, wire, ANY_SIZE).surelyAccepts(given.value);
  };
  return !isAmbiguous && isAuthorized && operation.parameters.every(isRight) && hasValidBody(testCase, operation);
}

function listSentValues({ queryParams, pathParams, headers, cookie }: TestCase): SentValue[] {
  const sent = (location: string, name: string, value: unknown): SentValue => ({
    slot: slotOf({ in: location, name }),
    value,
  });
  return [
    ...Object.entries(queryParams).map(([name, value]) => sent("query", name, value)),
    ...Object.entries(pathParams).map(([name, value]) => sent("path", name, value)),
    ...headers.map(({ key, value }) => sent("header", key, value)),
    ...cookie.map(({ key, value }) => sent("cookie", key, value)),
  ];
}

function hasValidBody({ body, requestBodyMediaType }: TestCase, { requestBody }: Operation): boolean {
  if (body === null) return !requestBody?.required;
  const mediaType = requestBodyMediaType ?? "application/json";
  const media = declarationOf(requestBody?.content ?? [], mediaType);
  if (requestBody === undefined || media === undefined) return false;
  if (whyUntestable(media) !== undefined)
    return typeof body === "string" && body !== "" && mediaKindOf(mediaType) === "binary";
  const value = typeof body === "string" ? parseBodyText(body, mediaType) : body;
  const wire = createBodyWire({ ...media, name: mediaType }, requestBody.required);
  return value !== undefined && new Proof(media.schema, wire, ANY_SIZE).surelyAccepts(value);
}

/** Forms and XML that are given as exact text are not read back. */
function parseBodyText(text: string, mediaType: string): unknown {
  const kind = mediaKindOf(mediaType);
  if (kind === "json") return tryParseJson(text);
  return kind === "text" ? text : undefined;
}
