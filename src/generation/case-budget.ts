import { BudgetExceededException } from "../model/errors.ts";
import type { TestCase } from "../model/test-case.ts";
import type { Setting } from "../providers/subject.ts";

/** The cases that `maxTestCasesPerOperation` leaves: the shallowest, and those of a schema's second place last. */
export function withinBudget(
  cases: readonly TestCase[],
  { settings, operation, ledger, warn }: Setting,
): readonly TestCase[] {
  const budget = settings.maxTestCasesPerOperation;
  if (cases.length <= budget) return cases;
  const message = `has more cases than maxTestCasesPerOperation (${budget})`;
  if (settings.onBudgetExceeded === "FAIL") throw new BudgetExceededException(`The operation ${message}`);
  warn(`${operation.name} ${message}, so the shallowest are kept.`, operation.pointer);
  const depthOf = (testCase: TestCase): number => ledger.evidenceOf(testCase)?.depth ?? 0;
  const lateness = (testCase: TestCase): number => Number(ledger.evidenceOf(testCase)?.isRepeat ?? false);
  const kept = new Set(cases.toSorted((a, b) => lateness(a) - lateness(b) || depthOf(a) - depthOf(b)).slice(0, budget));
  return cases.filter((testCase) => kept.has(testCase));
}
