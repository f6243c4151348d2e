import { leastMatches, plainLength } from "../../example-value/build-array.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { schemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class BelowMinContainsSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = schemaRuleId("BelowMinContains");
  readonly keywords = ["minContains"];

  getRuleName(): string {
    return "Below Min Contains Array";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    const matches = leastMatches(schema) - 1;
    if (matches < 1) {
      return;
    }
    const lengths = [plainLength(schema), matches];
    yield* alternatives(
      this.getRuleName(),
      lengths.map((length) => context.values.array(schema, { length, matches })),
    );
  }
}
