import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { parse } from "yaml";
import { stringifyJson } from "../../../src/data/json.ts";
import { toCanonicalText } from "../../../src/data/values.ts";
import { findJsonEntries } from "../../../src/output/suite-writer/saved/json-entries.ts";
import { findYamlEntries } from "../../../src/output/suite-writer/saved/yaml-entries.ts";
import { patchJson } from "../../../src/output/suite-writer/text/patch-json.ts";
import { patchYaml } from "../../../src/output/suite-writer/text/patch-yaml.ts";
import { printYaml } from "../../../src/output/suite-writer/text/print-yaml.ts";
import { parseText } from "../../../src/parsing/parse-text.ts";

const TRAPS = [
  "on",
  "No",
  "y",
  "null",
  "~",
  "",
  " a",
  "a ",
  "a: b",
  "a #b",
  "- a",
  "1e3",
  "0x1F",
  "1_000",
  "12:30",
  "2025-05-05",
];
const MORE_TRAPS = [
  "<<",
  "=",
  "*a",
  "&a",
  "!a",
  "---",
  "a\nb",
  "\u0085",
  "\u2028",
  "\ufeff",
  "\0",
  "\ud800",
  '"},{"',
  "//",
  "/*",
  "\\",
  "k".repeat(1100),
];
const text = fc.oneof(
  fc.constantFrom(...TRAPS, ...MORE_TRAPS),
  fc.string(),
  fc.string({ unit: "binary", maxLength: 4 }),
);
const number = fc.oneof(
  fc.integer(),
  fc.constantFrom(0.1, -1.5, 1e21, 1e-7, 2n ** 63n, -(10n ** 20n)),
);
const key = fc.oneof(fc.constantFrom("name", "a", "b"), text);
const { map } = fc.letrec((tie) => ({
  map: fc.dictionary(key, tie("value"), { maxKeys: 4, noNullPrototype: true }),
  value: fc.oneof(
    { maxDepth: 3 },
    text,
    number,
    fc.constantFrom(null, true),
    fc.array(tie("value"), { maxLength: 3 }),
    tie("map"),
  ),
}));
const holds = (property) => fc.assert(property, { seed: 1, numRuns: 150 });
const read = (written) => toCanonicalText(parseText(written, "sample"));

test("YAML reads back as it was, in our reader and in versions 1.1 and 1.2", () => {
  holds(
    fc.property(map, (value) => {
      expect(read(printYaml(value))).toBe(toCanonicalText(value));
      for (const version of ["1.1", "1.2"]) {
        expect(toCanonicalText(parse(printYaml(value), { version, intAsBigInt: true }))).toBe(
          toCanonicalText(value),
        );
      }
    }),
  );
});

test("a patched text holds the new value", () => {
  holds(
    fc.property(map, map, map, fc.constantFrom("", "\t"), (shared, one, other, indent) => {
      const before = { ...one, list: [shared, one], nested: { ...shared, ...one } };
      const after = { ...other, list: [other, shared], nested: { ...other, ...shared } };
      expect(read(patchJson(stringifyJson(before, indent), before, after, indent))).toBe(
        toCanonicalText(after),
      );
      expect(read(patchYaml(printYaml(before), before, after).text)).toBe(toCanonicalText(after));
    }),
  );
});

test("the entries of a JSON text are found, wherever the blocks of its bytes end", () => {
  holds(
    fc.property(map, fc.nat(60), (value, shift) => {
      const written = stringifyJson(value, " ").slice(1, -1).replace(/^ "/gm, ' /* "},*/ // {,\n"');
      const endsBlockInside = shift > 0 && shift % 10 === 0;
      const bytes = Buffer.from(
        `${" ".repeat(endsBlockInside ? 2 ** 20 - shift : shift)}{${written}} // end`,
      );
      const entries = findJsonEntries(bytes).entries.map(({ key, start, end }) => [
        key,
        read(`{${bytes.subarray(start, end)}}`),
      ]);
      expect(entries).toEqual(
        Object.entries(value).map(([name, item]) => [name, toCanonicalText({ [name]: item })]),
      );
    }),
  );
});

test.each([
  '{"a": 1',
  '{"a": 1}}',
  '{"a": 1} {}',
  '{"a": 1,, "b": 2}',
  '{"a": 1]',
  "{a: 1}",
  '{"a": 1} /* ',
  "[]",
])("no entries are found in %s", (written) =>
  expect(findJsonEntries(Buffer.from(written))).toBeUndefined(),
);

test("a comment belongs to the YAML entry below it", () => {
  const bytes = Buffer.from("# top\n---\n'it''s':\n- 1\n# of b\n# too\nget /b/{id}: 2\n");
  const entries = findYamlEntries(bytes).entries.map(({ key, start, end }) => [
    key,
    String(bytes.subarray(start, end)),
  ]);
  expect(entries).toEqual([
    ["it's", "'it''s':\n- 1\n"],
    ["get /b/{id}", "# of b\n# too\nget /b/{id}: 2\n"],
  ]);
});

test("a patch leaves the rest of a YAML text as it was spelled", () => {
  const written =
    "a: 0x1F # hex\nb:\nc: !!str 1\nd: |\n  text\ntestCases:\n- name: 'x'\n  on: yes\n";
  const before = parseText(written, "sample");
  const after = { ...before, testCases: [...before.testCases, { name: "1" }] };
  expect(patchYaml(written, before, after).text).toBe(`${written}- name: "1"\n`);
});
