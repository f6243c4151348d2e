import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { writeExpression } from "../../src/output/exported/expression.ts";
import {
  asComment,
  escapeComment,
  JAVA,
  KOTLIN,
  PYTHON,
  TYPESCRIPT,
} from "../../src/output/exported/syntax.ts";

const awkward = fc.constantFrom(
  '"',
  "'",
  "\\",
  "\\u",
  "${",
  "\n",
  "\r",
  "\u2028",
  "\0",
  "\ud83d",
  "*/",
  "a".repeat(70),
);
const texts = fc
  .array(fc.oneof(awkward, fc.string({ unit: "binary" })))
  .map((parts) => parts.join(""));

test("a TypeScript expression has the value of its text", () => {
  fc.assert(
    fc.property(
      texts,
      (text) =>
        new Function(`return ${writeExpression([text], TYPESCRIPT)}`)() === text.toWellFormed(),
    ),
    { seed: 1 },
  );
});

test("Java's escapes are ASCII, and JSON reads them back", () => {
  fc.assert(
    fc.property(texts, (text) => {
      expect(JAVA.literal(text)).toMatch(/^[ -~]*$/);
      expect(JSON.parse(JAVA.literal(text))).toBe(text.toWellFormed());
    }),
    { seed: 1 },
  );
});

test("no text ends a comment", () => {
  fc.assert(
    fc.property(texts, (text) => !/\*\/|\/\*|\\u|[\r\n\u2028]/.test(escapeComment(`/*/${text}`))),
    { seed: 1 },
  );
});

test.each([
  [KOTLIN, '{"a":1}', '"""{"a":1}"""'],
  [KOTLIN, '{"a":"$b"}', '"{\\"a\\":\\"\\$b\\"}"'],
  [KOTLIN, 'a"""b', '"a\\"\\"\\"b"'],
  [PYTHON, '{"名":1}', `'{"名":1}'`],
  [PYTHON, "\u{e0001}\u202e", '"\\U000e0001\\u202e"'],
  [PYTHON, `x${"a".repeat(64)}`, '"x" + "a" * 64'],
  [JAVA, "", '""'],
])("literal %# is written as its language would", (syntax, text, code) => {
  expect(writeExpression([text], syntax)).toBe(code);
});

test("text past the JVM's limit is joined at run time, from pieces that split no character", () => {
  const text = "長😀".repeat(15_000);
  const [, list] = /^String\.join\("", (.*)\)$/.exec(writeExpression([text], JAVA));
  const pieces = JSON.parse(`[${list}]`);
  expect(pieces.join("")).toBe(text);
  expect(Math.max(...pieces.map((piece) => piece.length * 3))).toBeLessThan(65_536);
});

test("a header becomes lines of comment, marked once", () => {
  expect(asComment("One\n\n// Two\n", JAVA)).toBe("// One\n//\n// Two");
  expect(asComment("One", PYTHON)).toBe("# One");
});
