import { sortedBy } from "../data/collections.ts";
import { encodeRequest } from "../http/encoder.ts";
import { describeError } from "../model/errors.ts";
import { listErrors, Outcome } from "../model/outcome.ts";
import { Ledger } from "../proof/ledger.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";
import type { GeneratedSuite, SuiteDraft } from "./generated-suite.ts";
import { DefaultTestSuiteGenerator, type TestSuiteGenerator } from "./test-suite-generator.ts";

/** A whole suite from any suite generator. What a user's one throws costs only this operation. */
export function generateSafely(
  generator: TestSuiteGenerator,
  operation: Operation,
  document: ApiDocument,
): Outcome<GeneratedSuite> {
  try {
    const outcome = generator.generate(operation, document);
    if (outcome?.kind === "failure") {
      return outcome;
    }
    if (!Array.isArray(outcome?.value?.suite?.testCases)) {
      throw new Error("The suite generator must give an Outcome, as Outcome.of({ suite }).");
    }
    const isOwn = generator.generate === DefaultTestSuiteGenerator.prototype.generate;
    return isOwn
      ? (outcome as Outcome<GeneratedSuite>)
      : Outcome.of(completeDraft(outcome.value, operation), listErrors(outcome));
  } catch (thrown) {
    return Outcome.failure({
      operation: operation.name,
      element: "operation",
      message: describeError(thrown),
    });
  }
}

function completeDraft(draft: SuiteDraft, operation: Operation): GeneratedSuite {
  return {
    operation,
    validCase: undefined,
    encode: (testCase, baseUrl) => encodeRequest(testCase, operation, baseUrl),
    evidenceOf: () => undefined,
    hasWrittenResponse: ({ expectedBody }) => expectedBody !== null,
    isBeyondBudget: () => false,
    ...draft,
    ledger: draft.ledger ?? new Ledger(operation),
    suite: { ...draft.suite, testCases: sortedBy(draft.suite.testCases, ({ name }) => name) },
  };
}
