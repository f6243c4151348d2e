import { findIn } from "../../data/collections.ts";
import { listKeywordValues, ofKind } from "../../schema/derive.ts";
import { type MergedSchema, merge, propertySchema } from "../../schema/merge.ts";
import { admits } from "../../schema/types.ts";
import { isValid } from "../../schema/validation/validate.ts";
import { ANY, type Schema } from "../../spec/schema.ts";
import type { TestGenerationContext } from "../context.ts";
import { schemaRuleId } from "../rule-ids.ts";
import { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";
import { listMismatches } from "../wrong-strings.ts";

export class InvalidPropertyNameSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = schemaRuleId("InvalidPropertyName");
  readonly keywords = ["propertyNames"];

  getRuleName(): string {
    return "Invalid Property Name";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (schema.propertyNames === undefined || !admits(schema, "object")) {
      return;
    }
    const legal = merge(schema.propertyNames);
    const object = context.values.object(schema);
    for (const { suffix, name } of proposeNames(legal, context)) {
      if (typeof name !== "string" || isValid(legal, name)) {
        continue;
      }
      const value = context.values.valid(propertySchema(schema, name) || ANY);
      if (value !== undefined) {
        yield new RuleValue(this.getRuleName() + suffix, { ...object, [name]: value });
      }
    }
  }
}

/** Names that may break `legal`. Those with the same suffix are alternatives for one case. */
function proposeNames(
  legal: MergedSchema,
  context: TestGenerationContext,
): { suffix: string; name: unknown }[] {
  const { values } = context;
  const { minLength, maxLength, not } = legal;
  const names: unknown[] = listKeywordValues(legal, "pattern").map((source) =>
    findIn(listMismatches(source, legal, context)),
  );
  if (not) {
    names.push(values.valid(ofKind(not, "string")));
  }
  const refusesProse =
    legal.enum || legal.const !== undefined || legal.format || legal.$unions.length > 0;
  if (refusesProse) {
    names.push("invalid property name");
  }

  const proposals = names.map((name) => ({ suffix: "", name }));
  if (maxLength !== undefined) {
    proposals.push({ suffix: " Too Long", name: values.stringOfLength(legal, maxLength + 1) });
  }
  if (minLength) {
    proposals.push({ suffix: " Too Short", name: values.stringOfLength(legal, minLength - 1) });
  }
  return proposals;
}
