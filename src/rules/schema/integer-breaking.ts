import { ofKind } from "../../schema/derive.ts";
import { wantsInteger } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import { withLiteral } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class IntegerBreakingSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = legacySchemaRuleId("IntegerBreaking");
  readonly keywords = ["type"];

  getRuleName(): string {
    return "Integer Breaking";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (!wantsInteger(schema)) {
      return;
    }
    yield* withLiteral(this.getRuleName(), "nonIntegerValue", schema, context, () => {
      const valid = context.values.valid(ofKind(schema, "number"));
      return typeof valid === "number" && Math.abs(valid) < 2 ** 50
        ? [valid + 0.5, valid - 0.5]
        : [];
    });
  }
}
