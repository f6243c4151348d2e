import type { Schema } from "../../spec/schema.ts";
import { withLiteral } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";
import { valuesOutside } from "../unlisted-values.ts";

export class InvalidEnumValueSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = legacySchemaRuleId("InvalidEnumValue");
  readonly keywords = ["enum"];

  getRuleName(): string {
    return "Invalid Enum Value";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    const { enum: listed } = schema;
    if (listed === undefined) {
      return;
    }
    yield* withLiteral(this.getRuleName(), "invalidEnumValue", schema, context, () =>
      valuesOutside(schema, "enum", listed, context),
    );
  }
}
