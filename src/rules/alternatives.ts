import { BASIC_TEST_DATA, findOverride, type TestDataKey } from "../config/test-data.ts";
import { isValid } from "../schema/validation/validate.ts";
import type { Schema } from "../spec/schema.ts";
import type { TestGenerationContext } from "./context.ts";
import { RuleValue } from "./rule-value.ts";

/**
 * Offers for one case. Each `yield` gives whether the case is settled, so that no further value
 * need be made.
 */
type Offers = Generator<RuleValue, boolean, boolean | undefined>;

/** The values as alternatives for one case. One that could not be made is passed over. */
export function* alternatives(description: string, values: Iterable<unknown>): Offers {
  for (const value of values) {
    if (value === undefined) {
      continue;
    }
    const isSettled = yield new RuleValue(description, value);
    if (isSettled) {
      return true;
    }
  }
  return false;
}

/**
 * Offers the user's value for the key if that is invalid. Otherwise it offers the usual literal,
 * then the `nearer` values.
 */
export function* withLiteral(
  description: string,
  key: TestDataKey,
  schema: Schema,
  { settings }: TestGenerationContext,
  nearer: () => Iterable<unknown>,
): Offers {
  const given = findOverride(settings.overrideBasicTestData, key);
  const isUsable = given !== undefined && !isValid(schema, given);
  const isSettled = yield new RuleValue(description, isUsable ? given : BASIC_TEST_DATA[key]);
  if (isSettled || isUsable) {
    return true;
  }
  return yield* alternatives(description, nearer());
}
