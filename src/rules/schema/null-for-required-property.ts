import { isReadOnly } from "../../schema/conjunction.ts";
import { merge, propertySchema } from "../../schema/merge.ts";
import { admits } from "../../schema/types.ts";
import { isValid } from "../../schema/validation/validate.ts";
import type { Schema } from "../../spec/schema.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class NullForRequiredPropertySchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = legacySchemaRuleId("NullForRequiredProperty");
  readonly keywords = ["type", "enum", "const"];

  getRuleName(): string {
    return "Null For Required Property";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (schema.required === undefined || !admits(schema, "object")) {
      return;
    }
    const written = merge(schema).$members.flatMap(({ required = [], $pointer }) =>
      $pointer ? required : [],
    );
    for (const name of new Set(written)) {
      const property = propertySchema(schema, name);
      if (!property || isReadOnly(property) || isValid(property, null)) {
        continue;
      }
      yield new RuleValue(`${this.getRuleName()} ${name}`, {
        ...context.values.object(schema),
        [name]: null,
      });
    }
  }
}
