import { admits } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

import { DATE_MISTAKES, offerWrongDates, TIME_MISTAKES } from "../wrong-moments.ts";

export class DateTimeSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = legacySchemaRuleId("DateTime");
  readonly keywords = ["format"];

  getRuleName(): string {
    return "Wrong DateTime Format";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (schema.format !== "date-time" || !admits(schema, "string")) {
      return;
    }
    for (const mistake of [...DATE_MISTAKES, ...TIME_MISTAKES]) {
      yield* offerWrongDates(mistake, "DateTime", schema, context);
    }
  }
}
