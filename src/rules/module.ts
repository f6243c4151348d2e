import type { TestGeneratorExecutionOptions } from "../config/config.ts";
import type { SchemaValueProvider } from "../example-value/schema-value-provider.ts";
import { token } from "../model/token.ts";
import type { AuthValidationRule } from "./auth-rule.ts";
import type { SimpleSchemaValidationRule } from "./schema-rule.ts";

/** A bundle of extensions. */
export interface TestGenerationModule {
  readonly id: string;
  extraSimpleSchemaRules?(options: TestGeneratorExecutionOptions): readonly SimpleSchemaValidationRule[];
  extraAuthRules?(options: TestGeneratorExecutionOptions): readonly AuthValidationRule[];
  schemaValueProviders?(options: TestGeneratorExecutionOptions): readonly SchemaValueProvider[];
}

/** The modules, in order. */
export const MODULE = token<TestGenerationModule>("TestGenerationModule");
