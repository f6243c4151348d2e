import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class AboveMaxItemsArraySchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = legacySchemaRuleId("AboveMaxItemsArray");
  readonly keywords = ["maxItems"];

  getRuleName(): string {
    return "Above Max Items Array";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (schema.maxItems === undefined) {
      return;
    }
    yield* alternatives(this.getRuleName(), [
      context.values.array(schema, { length: schema.maxItems + 1 }),
    ]);
  }
}
