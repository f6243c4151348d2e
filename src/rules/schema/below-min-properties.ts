import { admits } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import type { TestGenerationContext } from "../context.ts";
import { schemaRuleId } from "../rule-ids.ts";
import { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class BelowMinPropertiesSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = schemaRuleId("BelowMinProperties");
  readonly keywords = ["minProperties"];

  getRuleName(): string {
    return "Below Min Properties Object";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (!schema.minProperties || !admits(schema, "object")) {
      return;
    }
    const isRequired = ([name]: [string, unknown]): number =>
      Number(schema.required?.includes(name) ?? false);
    const entries = Object.entries(context.values.object(schema)).sort(
      (a, b) => isRequired(b) - isRequired(a),
    );
    yield new RuleValue(
      this.getRuleName(),
      Object.fromEntries(entries.slice(0, schema.minProperties - 1)),
    );
  }
}
