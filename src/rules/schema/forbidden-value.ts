import { conjoin } from "../../schema/conjunction.ts";
import { merge } from "../../schema/merge.ts";
import { ANY, type Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { schemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class ForbiddenValueSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = schemaRuleId("ForbiddenValue");
  readonly keywords = ["not"];

  getRuleName(): string {
    return "Forbidden Value";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    const holders = merge(schema).$members.filter(({ not, $pointer }) => not && $pointer);
    for (const [i, holder] of holders.entries()) {
      const forbidden = holder.not ?? ANY;
      const values = [conjoin(removeNot(holder, schema), forbidden), forbidden].map((wanted) =>
        context.values.valid(wanted),
      );
      yield* alternatives(i === 0 ? this.getRuleName() : `${this.getRuleName()} ${i + 1}`, values);
    }
  }
}

/**
 * The schema without one member's `not`, and without the conditions that would bring that member in
 * again.
 */
function removeNot(holder: Schema, schema: Schema): Schema {
  const members = merge(schema).$members.map((member) => {
    const {
      allOf,
      $advisory,
      example,
      not,
      if: condition,
      then,
      else: otherwise,
      dependentSchemas,
      anyOf,
      oneOf,
      ...rest
    } = member;
    return member === holder ? rest : { ...rest, not };
  });
  return { allOf: members };
}
