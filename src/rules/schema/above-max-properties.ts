import { admits } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import type { TestGenerationContext } from "../context.ts";
import { schemaRuleId } from "../rule-ids.ts";
import { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class AboveMaxPropertiesSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = schemaRuleId("AboveMaxProperties");
  readonly keywords = ["maxProperties"];

  getRuleName(): string {
    return "Above Max Properties Object";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (schema.maxProperties === undefined || !admits(schema, "object")) {
      return;
    }
    const object = context.values.grown(
      schema,
      context.values.object(schema),
      schema.maxProperties + 1,
    );
    if (Object.keys(object).length > schema.maxProperties) {
      yield new RuleValue(this.getRuleName(), object);
    }
  }
}
