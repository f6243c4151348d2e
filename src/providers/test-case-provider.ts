import { describeError } from "../model/errors.ts";
import { Outcome } from "../model/outcome.ts";
import type { TestCase } from "../model/test-case.ts";
import { token } from "../model/token.ts";
import type { TestGenerationContext } from "../rules/context.ts";
import type { Operation, Parameter, RequestBody } from "../spec/document.ts";

/** Makes the cases for an operation, or for one element of it. */
export interface TestCaseProvider<T> {
  readonly id: string;
  provideTestCases(element: T, context: TestGenerationContext): Outcome<TestCase[]>;
}

/** The providers that see each operation, in order. */
export const OPERATION_PROVIDER = token<TestCaseProvider<Operation>>("OperationProvider");
/** The providers that see each parameter, in order. */
export const PARAMETER_PROVIDER = token<TestCaseProvider<Parameter>>("ParameterProvider");
/** The providers that see each request body, in order. */
export const REQUEST_BODY_PROVIDER = token<TestCaseProvider<RequestBody>>("RequestBodyProvider");

/**
 * Turns whatever a provider throws into a `Failure`, so that the others go on. `label` names the
 * element in it.
 */
export function runProviderSafely<T>(
  provider: TestCaseProvider<T>,
  element: T,
  context: TestGenerationContext,
  label: string = provider.id,
): Outcome<TestCase[]> {
  try {
    return provider.provideTestCases(element, context);
  } catch (thrown) {
    return Outcome.failure({
      operation: context.operation.name,
      element: label,
      message: describeError(thrown),
    });
  }
}
