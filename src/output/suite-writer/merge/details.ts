import { isObject } from "../../../data/values.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { TestCase } from "../../../model/test-case.ts";
import { labelOf } from "../../../proof/element.ts";

/** What a generated case breaks, with the exact request of `sent`: the case itself, or what a user made of it. */
export function buildDetails(generated: GeneratedSuite, testCase: TestCase, sent: TestCase = testCase): object {
  const { constraints = [], element, place } = generated.evidenceOf(testCase) ?? {};
  const { method, url, headers, body } = generated.encode(sent);
  return {
    element: element ? labelOf(element) : null,
    place: place ?? null,
    constraints: constraints.map(({ keyword, name, pointer }) => ({ keyword, property: name ?? null, pointer })),
    request: { method, url, headers: headers.map(([key, value]) => ({ key, value })), body },
  };
}

/** A user may have a key of the same name. */
export function isDetails(value: unknown): boolean {
  return isObject(value) && Array.isArray(value.constraints) && isObject(value.request);
}
