import type { TestCase } from "../../../model/test-case.ts";

import { isReadMethod } from "../../../resources/inference/effects.ts";
import { classifyMediaType, stripMediaParameters } from "../../../spec/media-types.ts";

import type { Variation } from "./variations.ts";

export interface BrokenEnvelope {
  readonly variation: Variation;
  readonly testCase: TestCase;
}

const NO_BOUNDARY = { rule: "no-boundary", description: "multipart without a boundary" };
const UNKNOWN_CHARSET = { rule: "unknown-charset", description: "an unknown charset" };

/**
 * The valid request under a `Content-Type` that a parser cannot use. A server may refuse it, but
 * must not crash.
 */
export function listBrokenEnvelopes(validCase: TestCase): BrokenEnvelope[] {
  const { method, body, requestBodyMediaType, headers } = validCase;
  if (isReadMethod(method)) {
    return [];
  }
  const withType = (value: string): TestCase => ({
    ...validCase,
    headers: [...headers, { key: "Content-Type", value }],
  });
  const type = stripMediaParameters(requestBodyMediaType ?? "");
  const kind = classifyMediaType(type);
  // Many frameworks parse a form before they look at what the operation takes, so every write gets
  // this one.
  const noBoundary = {
    variation: NO_BOUNDARY,
    testCase: withType(kind === "multipart" ? type : "multipart/form-data"),
  };
  const hasText = body !== null && type !== "" && kind !== "binary" && kind !== "multipart";
  const unknownCharset = {
    variation: UNKNOWN_CHARSET,
    testCase: withType(`${type}; charset=x-unknown`),
  };
  return hasText ? [noBoundary, unknownCharset] : [noBoundary];
}
