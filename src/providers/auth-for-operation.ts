import { inject, injectable } from "tsyringe";
import { mergeTestCaseOutcomes, Outcome } from "../model/outcome.ts";
import type { TestCase } from "../model/test-case.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import { LEGACY_PACKAGE } from "../rules/rule-ids.ts";
import { RuleSet } from "../rules/rule-set.ts";
import type { Operation } from "../spec/document.ts";
import { runProviderSafely, type TestCaseProvider } from "./test-case-provider.ts";

/** Applies the auth rules. */
@injectable()
export class AuthTestCaseProviderForOperation implements TestCaseProvider<Operation> {
  readonly id = `${LEGACY_PACKAGE}.providers.AuthTestCaseProviderForOperation`;

  constructor(@inject(RuleSet) private readonly rules: RuleSet) {}

  provideTestCases(operation: Operation, context: TestGenerationContext): Outcome<TestCase[]> {
    const outcomes = this.rules.active.auth.map((rule) => {
      const withRuleId = (testCase: TestCase): TestCase =>
        testCase.rule === null ? { ...testCase, rule: rule.id } : testCase;
      const provideTestCases = () =>
        Outcome.of(rule.decide(context) ? [...rule.apply(context)].map(withRuleId) : []);
      return runProviderSafely(
        { id: rule.id, provideTestCases },
        operation,
        context,
        `auth rule ${rule.id}`,
      );
    });
    return mergeTestCaseOutcomes(outcomes);
  }
}
