import type { TestCase } from "../../../model/test-case.ts";
import { classifyMediaType, stripMediaParameters } from "../../../spec/media-types.ts";
import type { Variation } from "./variations.ts";

export interface BrokenEnvelope {
  readonly variation: Variation;
  readonly testCase: TestCase;
}

/** The valid body under a `Content-Type` that a parser cannot use. A server may refuse it, but must not crash. */
export function listBrokenEnvelopes(validCase: TestCase): BrokenEnvelope[] {
  const { body, requestBodyMediaType, headers } = validCase;
  if (body === null || requestBodyMediaType === null) return [];
  const withType = (value: string): TestCase => ({
    ...validCase,
    headers: [...headers, { key: "Content-Type", value }],
  });
  const type = stripMediaParameters(requestBodyMediaType);
  const kind = classifyMediaType(type);
  if (kind === "binary") return [];
  if (kind === "multipart") {
    return [
      { variation: { rule: "no-boundary", description: "multipart without a boundary" }, testCase: withType(type) },
    ];
  }
  const variation = { rule: "unknown-charset", description: "an unknown charset" };
  return [{ variation, testCase: withType(`${type}; charset=x-unknown`) }];
}
