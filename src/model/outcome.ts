import type { GenerationError } from "./errors.ts";
import type { TestCase } from "./test-case.ts";

/** A result with no errors. */
export interface Success<T> {
  readonly kind: "success";
  readonly value: T;
}

/** What could be made, and the errors that kept the rest from being made. */
export interface PartialSuccess<T> {
  readonly kind: "partial";
  readonly value: T;
  readonly errors: readonly GenerationError[];
}

/** Errors, and no result. */
export interface Failure {
  readonly kind: "failure";
  readonly errors: readonly GenerationError[];
}

/** How a step of generation ended. */
export type Outcome<T> = Success<T> | PartialSuccess<T> | Failure;

/** Makes outcomes. */
export const Outcome = {
  /** A `Success`, or a `PartialSuccess` if there are errors. */
  of<T>(value: T, errors: readonly GenerationError[] = []): Outcome<T> {
    return errors.length === 0 ? { kind: "success", value } : { kind: "partial", value, errors };
  },
  /** A `Failure`. */
  failure(...errors: GenerationError[]): Failure {
    return { kind: "failure", errors };
  },
};

export function listErrors(outcome: Outcome<unknown>): readonly GenerationError[] {
  return outcome.kind === "success" ? [] : outcome.errors;
}

/** Joins outcomes in order. The result is a `Failure` only if there are errors and no cases. */
export function mergeTestCaseOutcomes(
  outcomes: readonly Outcome<TestCase[]>[],
): Outcome<TestCase[]> {
  const cases: TestCase[] = [];
  const errors: GenerationError[] = [];
  for (const outcome of outcomes) {
    if (outcome.kind !== "success") {
      errors.push(...outcome.errors);
    }
    if (outcome.kind === "failure") {
      continue;
    }
    for (const testCase of outcome.value) {
      cases.push(testCase);
    }
  }
  return cases.length === 0 && errors.length > 0
    ? Outcome.failure(...errors)
    : Outcome.of(cases, errors);
}
