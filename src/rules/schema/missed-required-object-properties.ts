import { own, without } from "../../data/values.ts";
import { isReadOnly } from "../../schema/conjunction.ts";
import { admits } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import { ANY } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class MissedRequiredObjectPropertiesSchemaValidationRule
  implements SimpleSchemaValidationRule
{
  readonly id = legacySchemaRuleId("MissedRequiredObjectProperties");
  readonly keywords = ["required"];

  getRuleName(): string {
    return "Missed Required Object Properties";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (schema.required === undefined || !admits(schema, "object")) {
      return;
    }
    const object = context.values.object(schema);
    for (const name of schema.required) {
      if (isReadOnly(own(schema.properties, name) ?? ANY)) {
        continue;
      }
      const description = `${this.getRuleName()} ${name}`;
      const isSettled = yield* alternatives(description, [without(object, name)]);
      if (isSettled) {
        continue;
      }
      // One more property keeps the count up, and keeps a form from being empty.
      const padded = context.values.grown(schema, object, Object.keys(object).length + 1);
      yield new RuleValue(description, without(padded, name));
    }
  }
}
