import { injectAll, injectable } from "tsyringe";
import { listErrors, mergeTestCaseOutcomes, Outcome } from "../model/outcome.ts";
import type { TestCase } from "../model/test-case.ts";
import type { Element } from "../proof/element.ts";
import type { Ledger } from "../proof/ledger.ts";
import {
  OPERATION_PROVIDER,
  runProviderSafely,
  type TestCaseProvider,
} from "../providers/test-case-provider.ts";
import type { OperationContext } from "../search/operation-context.ts";
import type { Operation } from "../spec/document.ts";
import { keepWithinBudget } from "./case-budget.ts";
import { withoutRepeats } from "./case-names.ts";
import type { ValidCaseResult } from "./valid-case.ts";

const UNSUPPORTED_MEDIA_TYPE = 415;

/**
 * Decides which cases an operation gets. It runs the providers in order, and sifts what they give.
 */
@injectable()
export class ProviderOrchestrator {
  constructor(
    @injectAll(OPERATION_PROVIDER, { isOptional: true })
    private readonly providers: TestCaseProvider<Operation>[],
  ) {}

  collectTestCases(
    { validCase, elementsWithoutValue }: ValidCaseResult,
    context: OperationContext,
  ): Outcome<readonly TestCase[]> {
    const { operation, settings, ledger } = context;
    const providerContext = { ...context, validCase };
    const outcome = mergeTestCaseOutcomes(
      this.providers.map((provider) => runProviderSafely(provider, operation, providerContext)),
    );
    if (outcome.kind === "failure") {
      return outcome;
    }

    const valid = elementsWithoutValue.length === 0 && settings.includeValidCase ? [validCase] : [];
    const wrongInOnePlace = outcome.value.filter((testCase) =>
      isWrongInOnePlace(testCase, elementsWithoutValue, ledger),
    );
    const distinct = withoutRepeats([...valid, ...wrongInOnePlace], ledger);
    return Outcome.of(keepWithinBudget(distinct, context), listErrors(outcome));
  }
}

/**
 * An element that has no valid value is wrong in every case, so only the cases that replace its
 * value can stay.
 */
function isWrongInOnePlace(
  testCase: TestCase,
  elementsWithoutValue: readonly Element[],
  ledger: Ledger,
): boolean {
  if (elementsWithoutValue.length === 0) {
    return true;
  }
  const keepsTheBody = testCase.expectedStatusCode === UNSUPPORTED_MEDIA_TYPE;
  return (
    !keepsTheBody &&
    elementsWithoutValue.every((element) => ledger.evidenceOf(testCase)?.element === element)
  );
}
