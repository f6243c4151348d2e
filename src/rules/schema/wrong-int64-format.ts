import { admits } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import { withLiteral } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";
import { numbersPastRange } from "../wrong-numbers.ts";

export class WrongInt64FormatSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = legacySchemaRuleId("WrongInt64Format");
  readonly keywords = ["format"];

  getRuleName(): string {
    return "Wrong Int64 Format";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (schema.format !== "int64" || !admits(schema, "number")) {
      return;
    }
    yield* withLiteral(this.getRuleName(), "outOfInt64RangeValue", schema, context, () => [
      ...numbersPastRange(schema, 1),
      ...numbersPastRange(schema, -1),
    ]);
  }
}
