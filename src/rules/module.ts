import type { TestGeneratorExecutionOptions } from "../config/config.ts";
import type { SchemaValueProvider } from "../example-value/schema-value-provider.ts";
import type { Container } from "../model/container.ts";
import { token } from "../model/token.ts";
import type { AuthValidationRule } from "./auth-rule.ts";
import type { SimpleSchemaValidationRule } from "./schema-rule.ts";

/** A bundle of extensions. The default export of a plugin is one. */
export interface TestGenerationModule {
  readonly id: string;
  /** Rules that are applied in parameters and at every depth of a body, after the built-in ones. */
  extraSimpleSchemaRules?(
    options: TestGeneratorExecutionOptions,
  ): readonly SimpleSchemaValidationRule[];
  /** Rules about credentials, which follow the built-in ones. */
  extraAuthRules?(options: TestGeneratorExecutionOptions): readonly AuthValidationRule[];
  /**
   * Providers of valid values. They are asked first, unless `exampleValues.providers` gives the
   * order.
   */
  schemaValueProviders?(options: TestGeneratorExecutionOptions): readonly SchemaValueProvider[];
  /** Edits the container of one run, before it starts. It cannot be async. */
  configure?(container: Container): void;
}

/** The modules, in order. */
export const MODULE = token<TestGenerationModule>("TestGenerationModule");
