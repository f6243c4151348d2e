import { injectable } from "tsyringe";
import { Outcome } from "../../model/outcome.ts";
import type { TestCase } from "../../model/test-case.ts";
import { presenceOf } from "../../proof/element.ts";
import type { TestGenerationContext } from "../../rules/context.ts";
import { LEGACY_PACKAGE } from "../../rules/rule-ids.ts";
import type { RequestBody } from "../../spec/document.ts";
import { rejected } from "../changes.ts";
import type { TestCaseProvider } from "../test-case-provider.ts";

/** Leaves out a required body. */
@injectable()
export class MissedRequiredRequestBodyTestProvider implements TestCaseProvider<RequestBody> {
  readonly id = `${LEGACY_PACKAGE}.providers.body.MissedRequiredRequestBodyTestProvider`;

  provideTestCases(body: RequestBody, { validCase, ledger }: TestGenerationContext): Outcome<TestCase[]> {
    if (!body.required) return Outcome.of([]);
    const testCase = rejected(
      { ...validCase, body: null, requestBodyMediaType: null },
      "Required Request Body is missing",
      this.id,
    );
    return Outcome.of([ledger.record(testCase, { element: body, constraints: [presenceOf(body)] })]);
  }
}
