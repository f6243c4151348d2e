import { own } from "../data/values.ts";
import type { TestCase } from "../model/test-case.ts";
import { namesId } from "../rules/rule-ids.ts";
import type { OperationContext } from "../search/operation-context.ts";

const isAboutInput = (status: number): boolean => status >= 400 && status !== 401 && status !== 403;

/** The status of a case under `expectedStatus`: a rule's beats the operation's, which beats the default. */
export function expectedStatusOf(testCase: TestCase, { settings, operation, ledger }: OperationContext): number {
  const status = testCase.expectedStatusCode;
  const {
    default: general,
    rules,
    operations,
  }: {
    default?: number;
    rules?: Record<string, number>;
    operations?: Record<string, number>;
  } = settings.expectedStatus;
  if (status < 400 || !(general || rules || operations)) return status;
  for (const id of rules ? [ledger.evidenceOf(testCase)?.rule, testCase.rule] : []) {
    const [, byRule] = Object.entries(rules ?? {}).find(([name]) => id && namesId(name, id)) ?? [];
    if (byRule !== undefined) return byRule;
  }
  return isAboutInput(status) ? (own(operations, operation.name) ?? general ?? status) : status;
}
