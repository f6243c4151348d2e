import type { TestCase } from "../model/test-case.ts";
import { token } from "../model/token.ts";
import type { TestGenerationContext } from "./context.ts";

/** Makes cases about credentials. */
export interface AuthValidationRule {
  readonly id: string;
  getRuleName(): string;
  /** Whether the rule applies to the operation. */
  decide(context: TestGenerationContext): boolean;
  /** Whole cases, each with its own name and status. */
  apply(context: TestGenerationContext): Iterable<TestCase>;
}

/** The auth rules, in order. */
export const AUTH_RULE = token<AuthValidationRule>("AuthValidationRule");
