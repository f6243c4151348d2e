/** The flags or settings are wrong. The command line exits with 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** A file cannot be read, understood or written. The command line exits with 1. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** An operation outgrew a budget while `onBudgetExceeded` is `FAIL`. */
export class BudgetExceededException extends Error {
  override readonly name = "BudgetExceededException";
}

/** An error that kept some or all cases of one operation from being made. */
export interface GenerationError {
  operation: string;
  /** The part of the operation, such as `query parameter limit`. */
  element: string;
  message: string;
}

export function describeError(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
