import { findBound } from "../../schema/bounds.ts";
import { admits } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import { schemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";
import { isCoreIntegerFormat, numbersPastRange } from "../wrong-numbers.ts";

export class BelowIntegerFormatSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = schemaRuleId("BelowIntegerFormat");
  readonly keywords = ["format"];

  getRuleName(): string {
    return "Below Integer Format Range";
  }

  *apply(schema: Schema): Iterable<RuleValue> {
    if (!isCoreIntegerFormat(schema.format)) {
      return;
    }
    // With a minimum no such value breaks the format alone, and with a maximum the rule for the
    // upper end takes this one.
    if (findBound(schema, -1) || findBound(schema, 1) || schema.enum || !admits(schema, "number")) {
      return;
    }
    yield* alternatives(this.getRuleName(), numbersPastRange(schema, -1));
  }
}
