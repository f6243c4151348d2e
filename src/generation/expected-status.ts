import { own } from "../data/values.ts";
import type { TestCase } from "../model/test-case.ts";
import { namesId } from "../rules/rule-ids.ts";
import type { OperationContext } from "../search/operation-context.ts";

interface StatusSettings {
  readonly default?: number;
  readonly rules?: Record<string, number>;
  readonly operations?: Record<string, number>;
}

/**
 * The status of a case under `expectedStatus`: a rule's beats the operation's, which beats the
 * default.
 */
export function findExpectedStatus(
  testCase: TestCase,
  { settings, operation, ledger }: OperationContext,
): number {
  const status = testCase.expectedStatusCode;
  if (status < 400) {
    return status;
  }

  const given: StatusSettings = settings.expectedStatus;
  if (given.rules !== undefined) {
    const innermostRule = ledger.evidenceOf(testCase)?.rule;
    const byRule = findByRule(given.rules, innermostRule) ?? findByRule(given.rules, testCase.rule);
    if (byRule !== undefined) {
      return byRule;
    }
  }
  const isAboutCredentials = status === 401 || status === 403;
  if (isAboutCredentials) {
    return status;
  }
  return own(given.operations, operation.name) ?? given.default ?? status;
}

function findByRule(
  statuses: Record<string, number>,
  id: string | null | undefined,
): number | undefined {
  return Object.entries(statuses).find(([name]) => id && namesId(name, id))?.[1];
}
