import { admits } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

import { DATE_MISTAKES, offerWrongDates } from "../wrong-moments.ts";

export class DateSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly id = legacySchemaRuleId("Date");
  readonly keywords = ["format"];

  getRuleName(): string {
    return "Wrong Date Format";
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (schema.format !== "date" || !admits(schema, "string")) {
      return;
    }
    for (const mistake of DATE_MISTAKES) {
      yield* offerWrongDates(mistake, "Date", schema, context);
    }
  }
}
