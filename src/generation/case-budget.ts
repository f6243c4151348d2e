import { BudgetExceededException } from "../model/errors.ts";
import type { TestCase } from "../model/test-case.ts";
import { Ledger } from "../proof/ledger.ts";
import type { OperationContext } from "../search/operation-context.ts";

const LIFTED_BUDGET = 20_000;

interface Candidate {
  readonly testCase: TestCase;
  readonly rule: string | null;
  readonly depth: number;
  readonly isRepeat: boolean;
}

/**
 * The cases that `maxTestCasesPerOperation` leaves, in their order. The rules take turns, and each
 * gives its shallowest cases first. A schema's cases at a second place come last, since they break
 * no constraint that is not broken already.
 */
export function keepWithinBudget(
  cases: readonly TestCase[],
  context: OperationContext,
): readonly TestCase[] {
  const { settings, operation, ledger, warn } = context;
  const budget = settings.maxTestCasesPerOperation;
  if (cases.length <= budget) {
    return cases;
  }

  const message = `has more cases than maxTestCasesPerOperation (${budget})`;
  if (settings.onBudgetExceeded === "FAIL") {
    throw new BudgetExceededException(`The operation ${message}`);
  }
  warn(`${operation.name} ${message}, so each rule keeps its shallowest.`, operation.pointer);
  ledger.isCutByBudget = true;

  const candidates = cases.map((testCase) => describeCandidate(testCase, ledger));
  const firsts = takeTurns(candidates.filter(({ isRepeat }) => !isRepeat));
  const repeats = takeTurns(candidates.filter(({ isRepeat }) => isRepeat));
  const kept = new Set([...firsts, ...repeats].slice(0, budget));
  return cases.filter((testCase) => kept.has(testCase));
}

function describeCandidate(testCase: TestCase, ledger: Ledger): Candidate {
  const { rule = testCase.rule, depth = 0, isRepeat = false } = ledger.evidenceOf(testCase) ?? {};
  return { testCase, rule, depth, isRepeat };
}

/**
 * Orders the cases so that every rule has had its first before any rule has its second, and so on.
 */
function takeTurns(candidates: readonly Candidate[]): TestCase[] {
  const turnsTaken = new Map<string | null, number>();
  const shallowestFirst = candidates.toSorted((a, b) => a.depth - b.depth);
  const withTurns = shallowestFirst.map(({ testCase, rule }) => {
    const turn = turnsTaken.get(rule) ?? 0;
    turnsTaken.set(rule, turn + 1);
    return { testCase, turn };
  });
  return withTurns.sort((a, b) => a.turn - b.turn).map(({ testCase }) => testCase);
}

/**
 * The same operation with a far larger budget, to find out what the budget leaves out. It warns of
 * nothing.
 */
export function withLiftedBudget(context: OperationContext): OperationContext {
  const budget = Math.max(context.settings.maxTestCasesPerOperation * 2, LIFTED_BUDGET);
  const settings = { ...context.settings, maxTestCasesPerOperation: budget };
  return { ...context, settings, warn: () => {}, ledger: new Ledger(context.operation) };
}
