import { injectAll, injectable } from "tsyringe";
import { mergeTestCaseOutcomes, type Outcome } from "../model/outcome.ts";
import type { TestCase } from "../model/test-case.ts";
import { OPERATION_PROVIDER, runProviderSafely, type TestCaseProvider } from "../providers/test-case-provider.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import type { Operation } from "../spec/document.ts";

/** Runs the operation providers in order, and joins what they give. */
@injectable()
export class ProviderOrchestrator {
  constructor(
    @injectAll(OPERATION_PROVIDER, { isOptional: true }) private readonly providers: TestCaseProvider<Operation>[],
  ) {}

  provideTestCases(context: TestGenerationContext): Outcome<TestCase[]> {
    return mergeTestCaseOutcomes(
      this.providers.map((provider) => runProviderSafely(provider, context.operation, context)),
    );
  }
}
