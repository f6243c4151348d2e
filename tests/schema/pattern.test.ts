import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { compilePattern } from "../../src/schema/pattern/pattern.ts";

const { source } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom("a", "b", "1", ".", "\\d", "\\w", "[^a]", "[a-c]", "\\s"),
    tie("source").map((inner) => `(${inner})`),
  ),
  piece: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom("^", "$", "\\b"),
    ...Array(3).fill(
      fc
        .tuple(tie("atom"), fc.constantFrom("", "", "*", "+", "?", "{2}", "{1,2}", "+?"))
        .map((parts) => parts.join("")),
    ),
    fc
      .tuple(fc.constantFrom("=", "!", "<=", "<!"), tie("atom"))
      .map(([kind, atom]) => `(?${kind}${atom})`),
  ),
  source: fc
    .array(fc.array(tie("piece"), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((options) => options.map((pieces) => pieces.join("")).join("|")),
}));

test("the matcher agrees with the runtime's engine", async () => {
  const text = fc.string({ unit: fc.constantFrom(..."ab1 "), maxLength: 6 });
  const agrees = (pattern, input) =>
    compilePattern(pattern).match(input) === (new RegExp(pattern, "u").test(input) ? "yes" : "no");
  await fc.assert(fc.asyncProperty(source, text, agrees), { seed: 3, numRuns: 3000 });
});

test("a match that would backtrack without end is unknown", () => {
  expect(compilePattern("^(a+)+$").match(`${"a".repeat(60)}!`)).toBe("unknown");
});

test("slashes around a pattern may be a wrapper or part of it", () => {
  expect(["/ab/", "ab", "x"].map((text) => compilePattern("/ab/").match(text))).toEqual([
    "yes",
    "disputed",
    "no",
  ]);
});
