import { merge } from "../../schema/merge.ts";
import { classifyValue, collectKinds, type Kind, listFamily } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import { LEGACY_PACKAGE } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

const WRONG_OBJECT = { invalid: "type" };

/**
 * The first are those that servers are least likely to coerce: many read 1 as "1", and "a" as
 * ["a"].
 */
const WRONG_VALUES: readonly unknown[] = ["abc", WRONG_OBJECT, [["invalid", "type"]], 1234.5, true];

export class InvalidTypeValidationRule implements SimpleSchemaValidationRule {
  readonly id = `${LEGACY_PACKAGE}.rules.schema.InvalidTypeValidationRule`;
  readonly keywords = ["type"];

  getRuleName(): string {
    return "Invalid Type";
  }

  *apply(schema: Schema): Iterable<RuleValue> {
    const { $whole } = merge(schema);
    if (!listFamily($whole).some(({ type }) => type !== undefined)) {
      return;
    }
    const kinds = collectKinds($whole);
    const wanted = [...kinds].find((kind) => kind !== "null");
    const wrong = listCandidates(wanted).find((value) => !kinds.has(classifyValue(value)));
    yield* alternatives(this.getRuleName(), [wrong]);
  }
}

function listCandidates(wanted: Kind | undefined): readonly unknown[] {
  if (wanted === "boolean") {
    return ["not_boolean", ...WRONG_VALUES];
  }
  return wanted === "array" ? [WRONG_OBJECT, ...WRONG_VALUES] : WRONG_VALUES;
}
