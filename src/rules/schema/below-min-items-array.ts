import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class BelowMinItemsArraySchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = legacySchemaRuleId("BelowMinItemsArray");
  readonly keywords = ["minItems"];

  getRuleName(): string {
    return "Below Min Items Array";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (!schema.minItems) {
      return;
    }
    yield* alternatives(this.getRuleName(), [
      context.values.array(schema, { length: schema.minItems - 1 }) ?? [],
    ]);
  }
}
