import { capitalised } from "../data/words.ts";
import { describeError, InputError, UsageError } from "../model/errors.ts";

/** Who put a part into a container, in the words of a message: `the plugin suffix.ts`. */
export type Origin = string;

export const BUILT_IN: Origin = "openapi-testgen";
export const SCRIPT: Origin = "the calling script";

/**
 * Runs a user's code, and names it in whatever it throws or rejects with. Our own errors name their
 * cause already.
 */
export function runUserCode<T>(author: string, action: () => T): T {
  const rethrowWithAuthor = (thrown: unknown): never => {
    if (thrown instanceof UsageError || thrown instanceof InputError) {
      throw thrown;
    }
    const error = new InputError(`${capitalised(author)} failed: ${describeError(thrown)}`, {
      cause: thrown,
    });
    if (thrown instanceof Error) {
      error.stack = thrown.stack;
    }
    throw error;
  };
  try {
    const result = action();
    return result instanceof Promise ? (result.catch(rethrowWithAuthor) as T) : result;
  } catch (thrown) {
    return rethrowWithAuthor(thrown);
  }
}
