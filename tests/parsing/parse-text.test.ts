import { describe, expect, test } from "bun:test";
import { InputError } from "../../src/model/errors.ts";
import { DEFAULT_LIMITS } from "../../src/parsing/limits.ts";
import { parseText, parseWithPlaces } from "../../src/parsing/parse-text.ts";

describe("forms", () => {
  test.each([
    ["JSON with comments", '// top\n{"a": /* x */ "//b"}', { a: "//b" }],
    ["JSON with trailing commas", '{"a": [1, 2,],}', { a: [1, 2] }],
    ["a big integer in JSON", '{"a": 9223372036854775807}', { a: 9223372036854775807n }],
    [
      "a big integer in JSON with comments",
      '{"a": -9223372036854775809,}',
      { a: -9223372036854775809n },
    ],
    ["a big integer in YAML", "a: 9223372036854775807", { a: 9223372036854775807n }],
    ["YAML in flow style", "{a: b, c: [1]}", { a: "b", c: [1] }],
    ["CRLF", "a: |\r\n  x\r\n  y\r\nb: 1\r\n", { a: "x\ny\n", b: 1 }],
    ["CR alone", "a: 1\rb: 2\r", { a: 1, b: 2 }],
    ["a byte-order mark in the text", '\uFEFF{"a": 1}', { a: 1 }],
    [
      "unquoted dates",
      "a: 2025-05-05\nb: 2025-05-05T10:00:00Z",
      { a: "2025-05-05", b: "2025-05-05T10:00:00Z" },
    ],
    ["on, off, yes and no", "on: [off, YES, no]", { on: ["off", "YES", "no"] }],
    ["a YAML 1.1 directive", "%YAML 1.1\n---\non: 12:30", { on: "12:30" }],
    ["keys as they are spelled", "200: a\n1.10: b\nnull: c", { 200: "a", "1.10": "b", null: "c" }],
    ["anchors", "a: &x [1]\nb: *x", { a: [1], b: [1] }],
    [
      "merge keys",
      "a: &x {p: 1, q: 1}\nb: {<<: *x, q: 2}",
      { a: { p: 1, q: 1 }, b: { p: 1, q: 2 } },
    ],
    ["a tag that is not known", "a: !Ref 12", { a: "12" }],
    ["an empty document after the first", "---\na: 1\n---\n", { a: 1 }],
    ["a control character in text", 'a: "x\u0081y"\nb: p\u0090q', { a: "x\u0081y", b: "p\u0090q" }],
    ["only comments", "# nothing\n", null],
  ])("%s", (_, text, value) => {
    const warnings = [];
    expect(parseText(text, "file", (message) => warnings.push(message))).toEqual(value);
    expect(warnings).toEqual([]);
  });

  test.each([
    '{"__proto__": {"a": 1}}',
    '{"__proto__": {"a": 1},}',
    "__proto__: {a: 1}",
    "<<: {__proto__: {a: 1}}",
  ])("__proto__ is a key like any other in %s", (text) => {
    const value = parseText(text, "file");
    expect(Object.entries(value)).toEqual([["__proto__", { a: 1 }]]);
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  });

  test.each([
    ["YAML", "a:\n  b: 1\n  b: 2", "3:3"],
    ["JSON", '{"a": {"b": 1,\n "b": 2}}', "2:2"],
  ])("a repeated key in %s warns, and the last one counts", (_, text, place) => {
    const warnings = [];
    expect(parseText(text, "file", (message) => warnings.push(message))).toEqual({ a: { b: 2 } });
    expect(warnings).toEqual([
      `file:${place}: The key "b" is repeated, and only its last value is read.`,
    ]);
  });
});

describe("faults name their place", () => {
  test.each([
    ["a: 1\n b: 2", /^file:\d:\d+: /],
    ["a:\n\tb: 1", /^file:2:1: Tabs/],
    ['{"a": [1 2]}', "file:1:10: Broken JSON: Unexpected token Number"],
    ['{"a": tru}', "file:1:7: Broken JSON"],
    ['{"a": 1', /^file:1:\d: Broken JSON/],
    ['{"a": 1,\n "b": "x\ny"}', "file:2:7: Broken JSON: A string holds a raw line break"],
    ["```yaml\na: 1\n```", "A Markdown fence"],
    ["a: 1\n<<<<<<< HEAD\nb: 2", "a merge conflict"],
    ["a:\u00a01\nb: 2", "A no-break space"],
    ["a:\n\u00a0\u00a0b: 2", "file:2:1: A no-break space stands for a space."],
    ["a: *gone", "file:1:4: The alias *gone has no anchor before it."],
    ["a: &x\n  b: *x", "file:2:6: The alias *x is inside its own anchor; use $ref."],
    ["a: {{host}}", "file:1:5: A key must be text; quote a value that starts with {{."],
    ["a:\n  <<: 1", "file:2:7: << takes a map or a list of maps."],
    ["a: 1\n---\nb: 2", "file:3:1: A second YAML document"],
  ])("%j", (text, message) => {
    expect(() => parseText(text, "file")).toThrow(InputError);
    expect(() => parseText(text, "file")).toThrow(message);
  });
});

describe("limits", () => {
  test.each([
    ["yamlNestingDepthLimit", 3, '{"a": [[1]]}'],
    ["yamlNestingDepthLimit", 3, "a:\n  b:\n    - 1"],
    ["yamlNestingDepthLimit", 4, "a: &x [[1]]\nb: [*x]"],
    ["yamlMaxAliasesForCollections", 2, "a: &x [1]\ns: &s 1\nb: [*x, *x, *s]"],
    ["maxAliasExpansion", 14, "a: &x [1, 2]\nb: &y [*x]\nc: [*y, *y, *x]"],
  ])("%s of %d is just enough for %j", (name, limit, text) => {
    const parse = (value) =>
      parseWithPlaces(text, "file", { ...DEFAULT_LIMITS, [name]: value }).value;
    expect(parse(limit)).toEqual(parseText(text, "file"));
    expect(() => parse(limit - 1)).toThrow(
      new RegExp(`^file:\\d+:\\d+: .*parserSettings\\.${name}`),
    );
  });

  test("a depth that the stack cannot hold is still a plain refusal", () => {
    const limits = { ...DEFAULT_LIMITS, yamlNestingDepthLimit: 1e9 };
    expect(() => parseWithPlaces(`a: ${"[".repeat(100_000)}`, "file", limits)).toThrow(InputError);
  });
});

describe("places", () => {
  const YAML = 'a/b:\n  - 1\n  - "k": &x {deep: 1}\nalias: *x\nmerged:\n  <<: [*x]\n';
  const JSON_TEXT = '{"s": "[{\\",", "a/b": [\n  "1",\n  {"k\\u0020": []}]}';

  test.each([
    [YAML, "#/a~1b/1/k", 3, 5],
    [YAML, "#/a~1b/0", 2, 5],
    [YAML, "#/alias/deep", 3, 14],
    [YAML, "#/merged/deep", 3, 14],
    [YAML, "#/alias/absent/below", 4, 1],
    [YAML, "#", 1, 1],
    [JSON_TEXT, "#/a~1b/0", 2, 3],
    [JSON_TEXT, "#/a~1b/1/k ", 3, 4],
    [`// note\n${JSON_TEXT}`, "#/a~1b/1/k ", 4, 4],
  ])("%#: %j %s", (text, pointer, line, column) => {
    expect(parseWithPlaces(text, "file", DEFAULT_LIMITS).locate(pointer)).toEqual({ line, column });
  });
});
