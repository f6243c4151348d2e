import { merge } from "../../schema/merge.ts";
import { familyOf, kindOf, kindsOf } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import { LEGACY_PACKAGE } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

/** In the order in which servers are least likely to coerce them: many read 1 as "1", and "a" as ["a"]. */
const WRONG: readonly unknown[] = ["abc", { invalid: "type" }, [["invalid", "type"]], 1234.5, true];

export class InvalidTypeValidationRule implements SimpleSchemaValidationRule {
  readonly id = `${LEGACY_PACKAGE}.rules.schema.InvalidTypeValidationRule`;
  readonly keywords = ["type"];

  getRuleName(): string {
    return "Invalid Type";
  }

  *apply(schema: Schema): Iterable<RuleValue> {
    const { $whole } = merge(schema);
    if (!familyOf($whole).some(({ type }) => type !== undefined)) return;
    const kinds = kindsOf($whole);
    const wanted = [...kinds].find((kind) => kind !== "null");
    const values = wanted === "boolean" ? ["not_boolean", ...WRONG] : wanted === "array" ? [WRONG[1], ...WRONG] : WRONG;
    yield* alternatives(this.getRuleName(), values.filter((value) => !kinds.has(kindOf(value))).slice(0, 1));
  }
}
