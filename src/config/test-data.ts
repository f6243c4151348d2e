import { tryParseJson } from "../data/json.ts";
import { didYouMean } from "../data/suggest.ts";
import { isNumeric, own } from "../data/values.ts";
import { UsageError } from "../model/errors.ts";
import type { Warn } from "../model/report.ts";

/** The wrong values that rules try first, by their key in `overrideBasicTestData`. */
export const BASIC_TEST_DATA = {
  nonIntegerValue: 1.5,
  outOfInt32RangeValue: 2147483648,
  outOfInt64RangeValue: 9223372036854775808n,
  invalidEnumValue: "invalid_enum1",
  invalidUuidValue: "8e258b27-c787-49ef-9539-11461b251ffg",
  invalidEmailValue: "invalid.email.example.com",
  unexpectedAdditionalPropertyValue: "unexpected-additional-property-value",
  fiveDigitYearDate: "10017-07-21",
  thirteenMonthDate: "2017-13-21",
  thirtySecondDayDate: "2017-07-32",
  threeDigitYearDate: "917-07-21",
  zeroDayDate: "2017-07-00",
  zeroMonthDate: "2017-00-21",
  fiveDigitYearDateTime: "10917-07-21T17:32:28Z",
  thirteenMonthDateTime: "2017-13-21T17:32:28Z",
  thirtySecondDayDateTime: "2017-07-32T17:32:28Z",
  threeDigitYearDateTime: "917-07-21T17:32:28Z",
  zeroDayDateTime: "2017-07-00T17:32:28Z",
  zeroMonthDateTime: "2017-00-21T17:32:28Z",
  sixtyMinutesDateTime: "2017-07-21T17:60:28Z",
  sixtyOneSecondsDateTime: "2017-07-21T17:32:61Z",
  twentyFourHourDateTime: "2017-07-21T24:32:28Z",
  invalidApiKey: "some_really_invalid_api_key",
  invalidAuthorizationHeader: "bearer some_really_invalid_authorization_header",
  invalidSecurityScope: "some_invalid_scope",
} as const;

export type TestDataKey = keyof typeof BASIC_TEST_DATA;
export type TestDataOverrides = Readonly<Record<string, string>>;

/** The user's value for a key, as a number where the default is one. */
export function findOverride(overrides: TestDataOverrides, key: TestDataKey): unknown {
  const given = own(overrides, key);
  return given !== undefined && isNumeric(BASIC_TEST_DATA[key]) ? tryParseJson(given) : given;
}

export function readTestDataText(overrides: TestDataOverrides, key: TestDataKey): string {
  return own(overrides, key) ?? String(BASIC_TEST_DATA[key]);
}

export function checkOverrides(overrides: TestDataOverrides, warn: Warn): void {
  const known = Object.keys(BASIC_TEST_DATA);
  for (const [key, given] of Object.entries(overrides)) {
    if (!known.includes(key)) {
      warn(`overrideBasicTestData: unknown key "${key}".${didYouMean(key, known)}`);
    } else if (isNumeric(own(BASIC_TEST_DATA, key)) && !isNumeric(tryParseJson(given))) {
      throw new UsageError(
        `Settings: "overrideBasicTestData.${key}" must be a number, not "${given}".`,
      );
    }
  }
}
