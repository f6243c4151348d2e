import { isNumeric } from "../../data/values.ts";
import { add, isMultiple, multiply } from "../../schema/decimal.ts";
import { ofKind } from "../../schema/derive.ts";
import { admits, wantsInteger } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class MultipleOfBreakingSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = legacySchemaRuleId("MultipleOfBreaking");
  readonly keywords = ["multipleOf"];

  getRuleName(): string {
    return "MultipleOf Breaking";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    const { multipleOf } = schema;
    if (multipleOf === undefined || !admits(schema, "number")) {
      return;
    }
    if (wantsInteger(schema) && isMultiple(1, multipleOf)) {
      return;
    }
    const valid = context.values.valid(ofKind(schema, "number"));
    const start = isNumeric(valid) ? valid : 0;
    const half = multiply(multipleOf, 0.5);
    const offsets = wantsInteger(schema) ? [1, -1] : [half, multiply(half, -1)];
    yield* alternatives(
      this.getRuleName(),
      offsets.map((offset) => add(start, offset)),
    );
  }
}
