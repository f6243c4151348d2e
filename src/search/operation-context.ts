import type { TestGenerationContext } from "../rules/context.ts";

/** What is known of an operation before it has a valid request. */
export type OperationContext = Omit<TestGenerationContext, "validCase">;
