import type { TestCase } from "../../../model/test-case.ts";
import { WRONG_PASSWORD_RULE_ID } from "../../../rules/auth/forged-credentials.ts";
import type { Operation } from "../../../spec/document.ts";
import { unlessUnresolved } from "../../../spec/references.ts";

export type ListCases = (operation: Operation) => readonly TestCase[];

const nameCase = (testCase: TestCase, operation: Operation): string =>
  `${operation.name}\n${testCase.name}`;

/**
 * A wrong password can lock a user out, so one case for each scheme tries the real user, once.
 * The other cases of the rule keep their made-up user.
 */
export class WrongPasswords {
  private readonly chosen = new Set<string>();

  choose(operations: readonly Operation[], listCases: ListCases): void {
    const served = new Set<string>();
    const readable = operations.filter((operation) =>
      unlessUnresolved(() => operation.parameters && operation.security),
    );
    for (const operation of readable.toSorted((a, b) => rank(a) - rank(b))) {
      const schemeIds = operation.security
        .flat()
        .flatMap(({ id, prefix }) => (prefix === "basic" ? id : []));
      if (schemeIds.every((id) => served.has(id))) {
        continue;
      }
      const testCase = listCases(operation).find(({ rule }) => rule === WRONG_PASSWORD_RULE_ID);
      if (testCase === undefined) {
        continue;
      }
      this.chosen.add(nameCase(testCase, operation));
      for (const id of schemeIds) {
        served.add(id);
      }
    }
  }

  /** True the first time that it is asked about a chosen case. */
  claim(testCase: TestCase, operation: Operation): boolean {
    return (
      testCase.rule === WRONG_PASSWORD_RULE_ID && this.chosen.delete(nameCase(testCase, operation))
    );
  }
}

/**
 * Lower is better. A read that needs no input is the likeliest to succeed, and so to show a
 * password unchecked.
 */
function rank({ method, path, parameters }: Operation): number {
  const needsInput = parameters.some(({ required }) => required);
  return (method === "GET" ? 0 : 4) + (path.includes("{") ? 2 : 0) + (needsInput ? 1 : 0);
}
