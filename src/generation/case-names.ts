import { groupBy } from "../data/collections.ts";
import { toCanonicalText } from "../data/values.ts";
import type { TestCase } from "../model/test-case.ts";
import type { Ledger } from "../proof/ledger.ts";
import { snapshotCase } from "../providers/deferred-body.ts";

function describeRequest(testCase: TestCase): string {
  const { queryParams, pathParams, headers, cookie, body, requestBodyMediaType } =
    snapshotCase(testCase);
  return toCanonicalText([queryParams, pathParams, headers, cookie, body, requestBodyMediaType]);
}

/**
 * Drops each case that repeats both the name and the request of an earlier one, which takes over
 * its constraints.
 */
export function withoutRepeats(cases: readonly TestCase[], ledger: Ledger): TestCase[] {
  const dropped = new Set<TestCase>();
  for (const namesakes of groupBy(cases, ({ name }) => name).values()) {
    if (namesakes.length === 1) {
      continue;
    }
    for (const [first, ...twins] of groupBy(namesakes, describeRequest).values()) {
      for (const twin of twins) {
        if (first === undefined || twin === first) {
          continue;
        }
        ledger.mergeEvidence(first, twin);
        dropped.add(twin);
      }
    }
  }
  return [...new Set(cases)].filter((testCase) => !dropped.has(testCase));
}

/**
 * The first case of a name keeps it, and a later one gets its branch, media type or schemes in
 * parentheses.
 */
export function uniqueNames(cases: readonly TestCase[], ledger: Ledger): string[] {
  const bare = new Set(cases.map(({ name }) => name));
  const taken = new Set<string>();
  return cases.map((testCase) => {
    const qualifier = ledger.evidenceOf(testCase)?.qualifier || undefined;
    let { name } = testCase;
    for (
      let n = qualifier ? 1 : 2;
      taken.has(name) || (name !== testCase.name && bare.has(name));
      n++
    ) {
      name = `${testCase.name} (${[qualifier, n > 1 ? n : undefined].filter(Boolean).join(" ")})`;
    }
    taken.add(name);
    return name;
  });
}
