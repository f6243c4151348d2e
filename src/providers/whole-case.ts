import { tryParseJson } from "../data/json.ts";
import { groupByCarrier } from "../http/credentials.ts";
import type { TestCase } from "../model/test-case.ts";
import { createBodyWire, whyUntestable } from "../proof/body-wire.ts";
import { createParameterWire, isSpread } from "../proof/parameter-wire.ts";
import { PathWire } from "../proof/path-wire.ts";
import { Proof } from "../proof/proof.ts";
import type { ApiDocument, Operation, Parameter } from "../spec/document.ts";
import { classifyMediaType, findDeclaredMedia } from "../spec/media-types.ts";
import { parameterKey } from "../spec/read-parameters.ts";
import { whyExempt } from "./exemption.ts";

/** The limits on size say what is worth generating, and not what is valid. */
const ANY_SIZE = Number.POSITIVE_INFINITY;

interface SentValue {
  readonly inputKey: string;
  readonly value: unknown;
}

/**
 * Whether the document allows every part of a case's request. Wherever we cannot tell, the answer
 * is no.
 */
export function isSurelyValid(
  testCase: TestCase,
  operation: Operation,
  document: ApiDocument,
): boolean {
  if (testCase.method !== operation.method || testCase.path !== operation.path) {
    return false;
  }
  const sent = listSentValues(testCase);
  const sentKeys = new Set(sent.map(({ inputKey }) => inputKey));
  const declared = new Set(operation.parameters.map(parameterKey));
  const carriers = operation.security.map((entry) =>
    groupByCarrier(entry).map(({ carrier }) => parameterKey(carrier)),
  );
  const isStray = (inputKey: string): boolean =>
    !declared.has(inputKey) && !carriers.flat().includes(inputKey);
  const isAmbiguous =
    sentKeys.size < sent.length ||
    sentKeys.has(parameterKey({ in: "header", name: "Content-Type" })) ||
    (operation.parameters.some(isSpread) && [...sentKeys].some(isStray));
  const isAuthorized =
    carriers.length === 0 ||
    carriers.some((entry) => entry.every((inputKey) => sentKeys.has(inputKey)));
  const isRight = (parameter: Parameter): boolean => {
    if (whyExempt(parameter, operation)) {
      return true;
    }
    const given = sent.find(({ inputKey }) => inputKey === parameterKey(parameter));
    if (given === undefined) {
      return !parameter.required;
    }
    const plain = createParameterWire(parameter, operation, ANY_SIZE);
    const pathContext = { document, operation, others: testCase.pathParams, allowsSlash: false };
    const wire = parameter.in === "path" ? new PathWire(plain, parameter, pathContext) : plain;
    return new Proof(parameter.schema, wire, ANY_SIZE).surelyAccepts(given.value);
  };
  return (
    !isAmbiguous &&
    isAuthorized &&
    operation.parameters.every(isRight) &&
    hasValidBody(testCase, operation)
  );
}

function listSentValues({ queryParams, pathParams, headers, cookie }: TestCase): SentValue[] {
  const sent = (location: string, name: string, value: unknown): SentValue => ({
    inputKey: parameterKey({ in: location, name }),
    value,
  });
  return [
    ...Object.entries(queryParams).map(([name, value]) => sent("query", name, value)),
    ...Object.entries(pathParams).map(([name, value]) => sent("path", name, value)),
    ...headers.map(({ key, value }) => sent("header", key, value)),
    ...cookie.map(({ key, value }) => sent("cookie", key, value)),
  ];
}

function hasValidBody(
  { body, requestBodyMediaType }: TestCase,
  { requestBody }: Operation,
): boolean {
  if (body === null) {
    return !requestBody?.required;
  }
  const mediaType = requestBodyMediaType ?? "application/json";
  const media = findDeclaredMedia(requestBody?.content ?? [], mediaType);
  if (requestBody === undefined || media === undefined) {
    return false;
  }
  if (whyUntestable(media) !== undefined) {
    return typeof body === "string" && body !== "" && classifyMediaType(mediaType) === "binary";
  }
  const value = typeof body === "string" ? parseBodyText(body, mediaType) : body;
  const wire = createBodyWire({ ...media, name: mediaType }, requestBody.required);
  return value !== undefined && new Proof(media.schema, wire, ANY_SIZE).surelyAccepts(value);
}

/** Forms and XML that are given as exact text are not read back. */
function parseBodyText(text: string, mediaType: string): unknown {
  const kind = classifyMediaType(mediaType);
  if (kind === "json") {
    return tryParseJson(text);
  }
  return kind === "text" ? text : undefined;
}
