import { inject, injectAll, injectable } from "tsyringe";
import { mergeTestCaseOutcomes, type Outcome } from "../model/outcome.ts";
import type { TestCase } from "../model/test-case.ts";
import { describeElement } from "../proof/element.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import { LEGACY_PACKAGE } from "../rules/rule-ids.ts";
import { RuleSet } from "../rules/rule-set.ts";
import type { Operation, Parameter } from "../spec/document.ts";
import { whyExempt } from "./exemption.ts";
import { PARAMETER_PROVIDER, runProviderSafely, type TestCaseProvider } from "./test-case-provider.ts";

/** Hands each parameter to the parameter providers. */
@injectable()
export class ParameterTestCaseProviderForOperation implements TestCaseProvider<Operation> {
  readonly id = `${LEGACY_PACKAGE}.providers.ParameterTestCaseProviderForOperation`;
  private readonly providers: readonly TestCaseProvider<Parameter>[];

  constructor(
    @injectAll(PARAMETER_PROVIDER, { isOptional: true }) providers: TestCaseProvider<Parameter>[],
    @inject(RuleSet) rules: RuleSet,
  ) {
    this.providers = providers.filter(({ id }) => !rules.isIgnored(id));
  }

  provideTestCases(operation: Operation, context: TestGenerationContext): Outcome<TestCase[]> {
    const outcomes = operation.parameters.flatMap((parameter) => {
      const exemption = whyExempt(parameter, operation);
      if (exemption === undefined)
        return this.providers.map((one) => runProviderSafely(one, parameter, context, describeElement(parameter)));
      context.ledger.explain(parameter, exemption);
      return [];
    });
    return mergeTestCaseOutcomes(outcomes);
  }
}
