import { admits } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

export class OutOfMinimumLengthStringSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = legacySchemaRuleId("OutOfMinimumLengthString");
  readonly keywords = ["minLength"];

  getRuleName(): string {
    return "Out Of Minimum Length String";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (!schema.minLength || !admits(schema, "string")) {
      return;
    }
    const longest = Math.min(schema.minLength - 1, context.settings.valueLimits.maxStringLength);
    const isSettled = yield* alternatives(this.getRuleName(), [
      context.values.stringOfLength(schema, longest),
    ]);
    if (isSettled) {
      return;
    }
    if (longest > 1) {
      yield* alternatives(this.getRuleName(), [context.values.stringOfLength(schema, 1, longest)]);
    }
  }
}
