import { inject, injectAll, injectable } from "tsyringe";
import { mergeTestCaseOutcomes, Outcome } from "../model/outcome.ts";
import type { TestCase } from "../model/test-case.ts";
import { describeElement } from "../proof/element.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import { LEGACY_PACKAGE } from "../rules/rule-ids.ts";
import { RuleSet } from "../rules/rule-set.ts";
import type { Operation, RequestBody } from "../spec/document.ts";
import {
  REQUEST_BODY_PROVIDER,
  runProviderSafely,
  type TestCaseProvider,
} from "./test-case-provider.ts";

/** Hands the body to the request body providers. */
@injectable()
export class RequestBodyTestCaseProviderForOperation implements TestCaseProvider<Operation> {
  readonly id = `${LEGACY_PACKAGE}.providers.RequestBodyTestCaseProviderForOperation`;
  private readonly providers: readonly TestCaseProvider<RequestBody>[];
  private readonly ignoresSome: boolean;

  constructor(
    @injectAll(REQUEST_BODY_PROVIDER, { isOptional: true })
    providers: TestCaseProvider<RequestBody>[],
    @inject(RuleSet) rules: RuleSet,
  ) {
    this.providers = providers.filter(({ id }) => !rules.isIgnored(id));
    this.ignoresSome = this.providers.length < providers.length;
  }

  provideTestCases(
    { requestBody }: Operation,
    context: TestGenerationContext,
  ): Outcome<TestCase[]> {
    if (requestBody === undefined) {
      return Outcome.of([]);
    }
    if (this.ignoresSome) {
      context.ledger.noteIgnoredProvider(requestBody);
    }
    return mergeTestCaseOutcomes(
      this.providers.map((one) =>
        runProviderSafely(one, requestBody, context, describeElement(requestBody)),
      ),
    );
  }
}
