import { findIn } from "../../data/collections.ts";
import { everyValueOf, ofKind } from "../../schema/derive.ts";
import { merge, propertySchema } from "../../schema/merge.ts";
import { admits } from "../../schema/types.ts";
import { isValid } from "../../schema/validation/validate.ts";
import type { Schema } from "../../spec/schema.ts";
import { ANY } from "../../spec/schema.ts";
import type { TestGenerationContext } from "../context.ts";
import { newSchemaRuleId } from "../rule-ids.ts";
import { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";
import { mismatches } from "../wrong-strings.ts";

export class InvalidPropertyNameSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = newSchemaRuleId("InvalidPropertyName");
  readonly keywords = ["propertyNames"];

  getRuleName(): string {
    return "Invalid Property Name";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (schema.propertyNames === undefined || !admits(schema, "object")) return;
    const legal = merge(schema.propertyNames);
    const object = context.values.object(schema);
    const { values } = context;
    const { minLength, maxLength, not } = legal;
    const bySuffix = {
      "": [
        ...everyValueOf(legal, "pattern").map((source) => findIn(mismatches(source, legal, context))),
        not && values.valid(ofKind(not, "string")),
        ...(legal.enum || legal.const !== undefined || legal.format || legal.$unions.length > 0
          ? ["invalid property name"]
          : []),
      ],
      " Too Long": [maxLength === undefined ? undefined : values.stringOfLength(legal, maxLength + 1)],
      " Too Short": [minLength ? values.stringOfLength(legal, minLength - 1) : undefined],
    };
    for (const [suffix, names] of Object.entries(bySuffix)) {
      for (const name of names) {
        if (typeof name !== "string" || isValid(legal, name)) continue;
        const value = values.valid(propertySchema(schema, name) || ANY);
        if (value !== undefined) yield new RuleValue(this.getRuleName() + suffix, { ...object, [name]: value });
      }
    }
  }
}
