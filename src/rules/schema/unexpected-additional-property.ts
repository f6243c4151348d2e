import { readTestDataText } from "../../config/test-data.ts";
import { admits } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

/** The later ones are for objects whose `patternProperties` match the first. */
const NAMES = ["unexpectedProperty", "0", "_", "UNEXPECTED", "unexpected property!"];

export class UnexpectedAdditionalPropertySchemaValidationRule
  implements SimpleSchemaValidationRule
{
  readonly id = legacySchemaRuleId("UnexpectedAdditionalProperty");
  readonly keywords = ["additionalProperties", "unevaluatedProperties"];

  getRuleName(): string {
    return "Unexpected Additional Property";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    const isClosed =
      schema.additionalProperties === false || schema.unevaluatedProperties === false;
    if (!isClosed || !admits(schema, "object")) {
      return;
    }
    const value = readTestDataText(
      context.settings.overrideBasicTestData,
      "unexpectedAdditionalPropertyValue",
    );
    const object = context.values.object(schema);
    for (const name of NAMES) {
      yield new RuleValue(this.getRuleName(), { ...object, [name]: value });
    }
    const legal = context.values.freshName(schema);
    if (legal !== undefined) {
      yield new RuleValue(this.getRuleName(), { ...object, [legal]: value });
    }
  }
}
