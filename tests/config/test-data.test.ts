import { expect, test } from "bun:test";
import { checkOverrides, findOverride, readTestDataText } from "../../src/config/test-data.ts";

test("an override has the type of its default", () => {
  const overrides = { outOfInt64RangeValue: "99999999999999999999", invalidEnumValue: "12" };
  expect(findOverride(overrides, "outOfInt64RangeValue")).toBe(99999999999999999999n);
  expect(findOverride(overrides, "invalidEnumValue")).toBe("12");
  expect(findOverride(overrides, "nonIntegerValue")).toBeUndefined();
  expect(readTestDataText(overrides, "invalidApiKey")).toBe("some_really_invalid_api_key");
});

test("an unknown key warns, and a wrong type is refused", () => {
  const warnings = [];
  checkOverrides({ invalidApiKy: "x" }, (message) => warnings.push(message));
  expect(warnings).toEqual([expect.stringContaining('Did you mean "invalidApiKey"?')]);
  expect(() => checkOverrides({ nonIntegerValue: "half" }, () => {})).toThrow(
    'must be a number, not "half"',
  );
});
