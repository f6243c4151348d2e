import type { TestGeneratorExecutionOptions } from "../config/config.ts";
import { PatternValueProvider } from "../example-value/providers/pattern.ts";
import type { SchemaValueProvider } from "../example-value/schema-value-provider.ts";
import type { TestGenerationModule } from "./module.ts";
import { InvalidPatternSchemaValidationRule } from "./schema/invalid-pattern.ts";
import type { SimpleSchemaValidationRule } from "./schema-rule.ts";

/** Strings that match a `pattern`, and strings that do not. It is on by default. */
export class PatternSupportModule implements TestGenerationModule {
  readonly id = "pattern-support";

  extraSimpleSchemaRules(): SimpleSchemaValidationRule[] {
    return [new InvalidPatternSchemaValidationRule()];
  }

  schemaValueProviders({
    testGenerationSettings,
  }: TestGeneratorExecutionOptions): SchemaValueProvider[] {
    return [new PatternValueProvider(testGenerationSettings)];
  }
}
