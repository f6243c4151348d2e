import { inject, injectAll, injectable } from "tsyringe";
import { mergeTestCaseOutcomes, type Outcome } from "../model/outcome.ts";
import type { TestCase } from "../model/test-case.ts";
import { describeElement } from "../proof/element.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import { LEGACY_PACKAGE } from "../rules/rule-ids.ts";
import { RuleSet } from "../rules/rule-set.ts";
import type { Operation, Parameter } from "../spec/document.ts";
import { isAlwaysCredential, whyExempt } from "./exemption.ts";
import {
  PARAMETER_PROVIDER,
  runProviderSafely,
  type TestCaseProvider,
} from "./test-case-provider.ts";

/** Hands each parameter to the parameter providers. */
@injectable()
export class ParameterTestCaseProviderForOperation implements TestCaseProvider<Operation> {
  readonly id = `${LEGACY_PACKAGE}.providers.ParameterTestCaseProviderForOperation`;
  private readonly providers: readonly TestCaseProvider<Parameter>[];
  private readonly ignoresSome: boolean;

  constructor(
    @injectAll(PARAMETER_PROVIDER, { isOptional: true }) providers: TestCaseProvider<Parameter>[],
    @inject(RuleSet) rules: RuleSet,
  ) {
    this.providers = providers.filter(({ id }) => !rules.isIgnored(id));
    this.ignoresSome = this.providers.length < providers.length;
  }

  provideTestCases(operation: Operation, context: TestGenerationContext): Outcome<TestCase[]> {
    const outcomes = operation.parameters.flatMap((parameter) => {
      const exemption = whyExempt(parameter, operation);
      if (exemption !== undefined) {
        const isUnbreakable = (): boolean => isAlwaysCredential(parameter, operation);
        context.ledger.explain(parameter, { reasonFor: () => exemption, isUnbreakable });
        return [];
      }
      if (this.ignoresSome) {
        context.ledger.noteIgnoredProvider(parameter);
      }
      return this.providers.map((one) =>
        runProviderSafely(one, parameter, context, describeElement(parameter)),
      );
    });
    return mergeTestCaseOutcomes(outcomes);
  }
}
