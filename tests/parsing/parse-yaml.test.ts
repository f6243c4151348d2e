import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { parse, stringify } from "yaml";
import { narrowInteger, stringifyJson } from "../../src/data/json.ts";
import { DEFAULT_LIMITS } from "../../src/parsing/limits.ts";
import { parseYamlByReference, parseYamlQuickly } from "../../src/parsing/parse-yaml.ts";

const FIXTURES = join(import.meta.dir, "../../fixtures");

/** Both of our paths give what `yaml` gives on its own, with the keys in the same order. */
function expectAgreement(text) {
  const narrow = (_, value) => (typeof value === "bigint" ? narrowInteger(value) : value);
  const options = {
    intAsBigInt: true,
    merge: true,
    uniqueKeys: false,
    maxAliasCount: -1,
    logLevel: "silent",
  };
  const expected = parse(text, narrow, options);
  const [quick, reference] = [parseYamlQuickly, parseYamlByReference].map((read) =>
    read(text, DEFAULT_LIMITS),
  );
  for (const { value } of [quick, reference]) {
    expect(value).toEqual(expected);
    expect(stringifyJson(value)).toBe(stringifyJson(expected));
  }
  expect(quick.repeatedKeys).toEqual(reference.repeatedKeys);
}

test.each([
  "[9007199254740991, 9007199254740993, -9223372036854775809, +12, 007, -0, 0x1F, 0xFFFFFFFFFFFFFFFF, 0o17]",
  "[1.0, .5, 5., 1e3, -1.5E-3, 1e999, .inf, -.INF, .nan, 1_000, 0b1, 1.2.3, 12:30, -a, +, .]",
  "[~, null, Null, NULL, nULL, true, True, TRUE, tRUE, false, on, off, y, n, '', 'true', \"1\", 2025-05-05]",
  "a: 1\nb: {c: 1, c: 2}\na: 3",
  "x: &x {a: 1, b: 1}\ny: &y {b: 2, c: 2}\nz: {b: 3, <<: [*x, *y], c: 3}\nw: {<<: *y, <<: *x}\nv: {'<<': *x}",
  "a: &n 5\nb: *n\n*n : c\nd: &n [1]\ne: *n",
  "a: !!str 1\nb: !!int '2'\nc: !!float 1.5\nd: !!bool true\ne: !!null\nf: !Sub x\ng: !Join [1]\nh: ! 3",
  "a: |\n  x\n\n   y\nb: >-\n  x\n  y\n\n  z\nc: |+\n  x\n\nd: |2\n    x\ne: x\n  y # note\nf:\ng: {h, i: }",
  "a: \"\\u00e9\\x41\\t\\/\\\n  b\"\nc: 'it''s\n\n  so'\n? d\n: e",
])("the parsers agree on %j", expectAgreement);

test("the parsers agree on every YAML fixture", () => {
  const paths = [...new Bun.Glob("**/*.yaml").scanSync({ cwd: FIXTURES, absolute: true })];
  expect(paths.length).toBeGreaterThan(10);
  for (const path of paths) {
    expectAgreement(readFileSync(path, "utf8"));
  }
});

test("the parsers agree on random values in every style", () => {
  const text = fc.string({ unit: fc.constantFrom(..."ab 01.-:#'\"\n[]{},&*!|>é") });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        text,
        fc.bigInt(),
        fc.double({ min: 1e-9, max: 1e9, noNaN: true }),
        fc.boolean(),
        fc.constant(null),
      ),
      fc.array(tie("value"), { maxLength: 4 }),
      fc.dictionary(text, tie("value"), { maxKeys: 4, noNullPrototype: true }),
    ),
  }));
  const style = fc.record({
    collectionStyle: fc.constantFrom("block", "flow"),
    defaultStringType: fc.constantFrom(
      "PLAIN",
      "QUOTE_SINGLE",
      "QUOTE_DOUBLE",
      "BLOCK_LITERAL",
      "BLOCK_FOLDED",
    ),
    defaultKeyType: fc.constant("PLAIN"),
    lineWidth: fc.constantFrom(0, 30),
  });
  fc.assert(
    fc.property(value, style, (content, options) =>
      expectAgreement(stringify({ content }, options)),
    ),
    { seed: 7, numRuns: 400 },
  );
});
