import { isObject } from "../../../data/values.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { TestCase } from "../../../model/test-case.ts";
import { describeElement } from "../../../proof/element.ts";

/**
 * Describes what a generated case breaks, and the exact request. `sent` is the case with the user's
 * edits, if any.
 */
export function buildDetails(
  generated: GeneratedSuite,
  testCase: TestCase,
  sent: TestCase = testCase,
): object {
  const { constraints = [], element, place } = generated.evidenceOf(testCase) ?? {};
  const { method, url, headers, body } = generated.encode(sent);
  return {
    element: element ? describeElement(element) : null,
    place: place ?? null,
    constraints: constraints.map(({ keyword, name, pointer }) => ({
      keyword,
      property: name ?? null,
      pointer,
    })),
    request: { method, url, headers: headers.map(([key, value]) => ({ key, value })), body },
  };
}

/** Tells the details that this tool wrote from a user's own key of the same name. */
export function isDetails(value: unknown): boolean {
  return isObject(value) && Array.isArray(value.constraints) && isObject(value.request);
}
