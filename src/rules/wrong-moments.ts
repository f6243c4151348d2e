import { BASIC_TEST_DATA, type TestDataKey } from "../config/test-data.ts";
import { capitalised } from "../data/words.ts";
import type { Schema } from "../spec/schema.ts";
import { withLiteral } from "./alternatives.ts";
import type { TestGenerationContext } from "./context.ts";
import type { RuleValue } from "./rule-value.ts";

export const DATE_MISTAKES = [
  "fiveDigitYear",
  "thirteenMonth",
  "thirtySecondDay",
  "threeDigitYear",
  "zeroDay",
  "zeroMonth",
];
export const TIME_MISTAKES = ["sixtyMinutes", "sixtyOneSeconds", "twentyFourHour"];

const TO_THE_SECOND = "2017-07-21T17:32:28".length;

/**
 * A date or a date-time with one mistake. An alternative ends as the valid value does, to keep a
 * pattern or a length.
 */
export function offerWrongDates(
  mistake: string,
  suffix: "Date" | "DateTime",
  schema: Schema,
  context: TestGenerationContext,
): Iterable<RuleValue> {
  const key = `${mistake}${suffix}` as TestDataKey;
  const words = capitalised(mistake.replace(/[A-Z]/g, " $&"));
  return withLiteral(`${words} ${suffix}`, key, schema, context, () => {
    const valid = suffix === "DateTime" ? context.values.valid(schema) : undefined;
    return typeof valid === "string"
      ? [String(BASIC_TEST_DATA[key]).slice(0, -1) + valid.slice(TO_THE_SECOND)]
      : [];
  });
}
