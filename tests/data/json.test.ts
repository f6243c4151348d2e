import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { narrowInteger, parseJson, stringifyJson, tryParseJson } from "../../src/data/json.ts";

test("integers of any size survive writing and reading, whatever text stands around them", () => {
  const integer = fc.bigInt().map(narrowInteger);
  const text = fc
    .array(fc.constantFrom('"', "\\", "12345678901234567890", ":", "-"))
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(fc.array(fc.oneof(integer, text)), (values) => {
      expect(parseJson(stringifyJson(values))).toEqual(values);
    }),
    { seed: 7 },
  );
});

test("long fractions and exponents stay numbers", () => {
  expect(
    parseJson("[0.12345678901234567890, 12345678901234567890.5, 12345678901234567890e-10]"),
  ).toEqual([0.12345678901234568, 1.2345678901234567e19, 1234567890.1234567]);
});

test("an integer with no end of digits is not made exact", () => {
  expect(parseJson("9".repeat(100_000))).toBe(Infinity);
});

test("text that is not JSON gives nothing", () => {
  expect(tryParseJson("{a: 1}")).toBeUndefined();
});
