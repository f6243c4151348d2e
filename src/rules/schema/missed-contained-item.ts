import { leastMatches, plainLength } from "../../example-value/build-array.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { schemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class MissedContainedItemSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = schemaRuleId("MissedContainedItem");
  readonly keywords = ["contains"];

  getRuleName(): string {
    return "Missed Contained Item";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (leastMatches(schema) === 0) {
      return;
    }
    yield* alternatives(this.getRuleName(), [
      context.values.array(schema, { length: plainLength(schema), matches: 0 }),
      [],
    ]);
  }
}
