import { plainLength } from "../../example-value/build-array.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { schemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class AboveMaxContainsSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = schemaRuleId("AboveMaxContains");
  readonly keywords = ["maxContains"];

  getRuleName(): string {
    return "Above Max Contains Array";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (schema.contains === undefined || schema.maxContains === undefined) {
      return;
    }
    const matches = schema.maxContains + 1;
    yield* alternatives(this.getRuleName(), [
      context.values.array(schema, { length: Math.max(matches, plainLength(schema)), matches }),
    ]);
  }
}
