import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { schemaRuleId } from "../rule-ids.ts";
import { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";
import { valuesOutside } from "../unlisted-values.ts";

export class InvalidConstValueSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = schemaRuleId("InvalidConstValue");
  readonly keywords = ["const"];

  getRuleName(): string {
    return "Invalid Const Value";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (schema.const === undefined) {
      return;
    }
    yield* alternatives(
      this.getRuleName(),
      valuesOutside(schema, "const", [schema.const], context),
    );
    yield new RuleValue(this.getRuleName(), "invalid_const");
  }
}
