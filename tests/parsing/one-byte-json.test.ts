import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { tryParseJson } from "../../src/data/json.ts";
import { toOneByteJson } from "../../src/parsing/one-byte-json.ts";

const PADDING = " ".repeat(2000);

test("wide characters become escapes, and others stay", () => {
  expect(toOneByteJson(`{"é’":"😀"}${PADDING}`)).toBe(`{"é\\u2019":"\\ud83d\\ude00"}${PADDING}`);
});

test("the text keeps its meaning, and broken text stays broken", async () => {
  const pieces = fc.array(
    fc.constantFrom("a", "é", "’", "😀", "\ud83d", "\\", "\\u20", '"', '","'),
    { maxLength: 8 },
  );
  await fc.assert(
    fc.property(pieces, (parts) => {
      const text = `["${parts.join("")}"]${PADDING}`;
      expect(tryParseJson(toOneByteJson(text))).toEqual(tryParseJson(text));
    }),
    { numRuns: 2000 },
  );
});
