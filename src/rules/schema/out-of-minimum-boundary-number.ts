import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";
import { numbersBeyond } from "../wrong-numbers.ts";

export class OutOfMinimumBoundaryNumberSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = legacySchemaRuleId("OutOfMinimumBoundaryNumber");
  readonly keywords = ["minimum", "exclusiveMinimum"];

  getRuleName(): string {
    return "Out Of Minimum Boundary Number";
  }

  *apply(schema: Schema): Iterable<RuleValue> {
    yield* alternatives(this.getRuleName(), numbersBeyond(schema, -1));
  }
}
