import { findBound } from "../../schema/bounds.ts";
import { admits } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import { schemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";
import { isCoreIntegerFormat, numbersPastRange } from "../wrong-numbers.ts";

const ENDS = [
  { end: 1, description: "Above Integer Format Range" },
  { end: -1, description: "Below Integer Format Range" },
] as const;

/** For the integer formats of the OpenAPI format registry, such as `int8` and `uint32`. */
export class OutOfFormatRangeSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = schemaRuleId("OutOfFormatRange");
  readonly keywords = ["format"];

  getRuleName(): string {
    return "Out Of Format Range";
  }

  *apply(schema: Schema): Iterable<RuleValue> {
    if (isCoreIntegerFormat(schema.format) || schema.enum || !admits(schema, "number")) {
      return;
    }
    for (const { end, description } of ENDS) {
      const bound = findBound(schema, end)?.value;
      // A bound that is at least as tight has a case of its own, which sends the same value or a
      // nearer one.
      const isWithinBound = (value: number | bigint): boolean =>
        bound === undefined || (end === 1 ? value <= bound : value >= bound);
      yield* alternatives(description, numbersPastRange(schema, end).filter(isWithinBound));
    }
  }
}
