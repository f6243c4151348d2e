import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";
import { numbersBeyond } from "../wrong-numbers.ts";

export class OutOfMaximumBoundaryNumberSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = legacySchemaRuleId("OutOfMaximumBoundaryNumber");
  readonly keywords = ["maximum", "exclusiveMaximum"];

  getRuleName(): string {
    return "Out Of Maximum Boundary Number";
  }

  *apply(schema: Schema): Iterable<RuleValue> {
    yield* alternatives(this.getRuleName(), numbersBeyond(schema, 1));
  }
}
