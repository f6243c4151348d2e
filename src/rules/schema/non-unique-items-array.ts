import { plainLength } from "../../example-value/build-array.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class NonUniqueItemsArraySchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = legacySchemaRuleId("NonUniqueItemsArray");
  readonly keywords = ["uniqueItems"];

  getRuleName(): string {
    return "Non Unique Items Array";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (!schema.uniqueItems) {
      return;
    }
    const shortest = Math.max(2, plainLength(schema));
    for (const length of [shortest, shortest + 1]) {
      const items = context.values.array(schema, { length });
      if (items) {
        yield* alternatives(this.getRuleName(), [
          items.with(1, items[0]),
          items.with(-1, items.at(-2)),
        ]);
      }
    }
  }
}
