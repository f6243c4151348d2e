import { conjoin } from "../../schema/conjunction.ts";
import { everyValueOf, relaxed } from "../../schema/derive.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { newSchemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class ForbiddenValueSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = newSchemaRuleId("ForbiddenValue");
  readonly keywords = ["not"];

  getRuleName(): string {
    return "Forbidden Value";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    for (const [i, forbidden] of everyValueOf(schema, "not").entries()) {
      const values = [conjoin(relaxed(schema, "not"), forbidden), forbidden].map((wanted) =>
        context.values.valid(wanted),
      );
      yield* alternatives(i === 0 ? this.getRuleName() : `${this.getRuleName()} ${i + 1}`, values);
    }
  }
}
