import { without } from "../../data/values.ts";
import { listKeywordValues } from "../../schema/derive.ts";
import type { Schema } from "../../spec/schema.ts";
import type { TestGenerationContext } from "../context.ts";
import { schemaRuleId } from "../rule-ids.ts";
import { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class MissedDependentPropertySchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = schemaRuleId("MissedDependentProperty");
  readonly keywords = ["dependentRequired"];

  getRuleName(): string {
    return "Missed Dependent Property";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    for (const [name, needed] of listKeywordValues(schema, "dependentRequired").flatMap((map) =>
      Object.entries(map),
    )) {
      const object = context.values.object(schema, name);
      for (const other of needed) {
        yield new RuleValue(`${this.getRuleName()} ${other} Of ${name}`, without(object, other));
      }
    }
  }
}
