import { listKeywordValues, ofKind, relaxed } from "../schema/derive.ts";
import { compilePattern } from "../schema/pattern/pattern.ts";
import type { Schema } from "../spec/schema.ts";
import type { TestGenerationContext } from "./context.ts";

const COMMON_CHARS = ["a", "A", "0", "-", "_", "!", ".", " ", "é", "\n"];
const MOST_MISMATCHES = 12;
const LENGTHS = [2, 3, 5, 9, 17, 33, 65, 129, 257, 513, 1025, 2049, 4097];

/**
 * Strings that a pattern does not match. The first have a legal length, and differ little from a
 * valid one.
 */
export function* listMismatches(
  source: string,
  schema: Schema,
  context: TestGenerationContext,
): Iterable<string> {
  const pattern = compilePattern(source);
  if (pattern.root === undefined) {
    return;
  }
  const found = new Set<string>();
  const others = listKeywordValues(schema, "pattern").filter((other) => other !== source);
  if (others.length > 0) {
    const text = context.values.valid({
      allOf: [
        ofKind(relaxed(schema, "pattern"), "string"),
        ...others.map((other) => ({ pattern: other })),
      ],
    });
    if (typeof text === "string" && pattern.match(text) === "no") {
      yield text;
    }
  }
  for (const text of listNearStrings(
    [...new Set([...pattern.listUnacceptedChars(), ...COMMON_CHARS])],
    schema,
    context,
  )) {
    if (found.has(text) || pattern.match(text) !== "no") {
      continue;
    }
    yield text;
    found.add(text);
    if (found.size === MOST_MISMATCHES) {
      break;
    }
  }
  if (pattern.match("") === "no") {
    yield "";
  }
}

function* listNearStrings(
  chars: readonly string[],
  schema: Schema,
  { values, settings }: TestGenerationContext,
): Iterable<string> {
  const longest = Math.min(schema.maxLength ?? Infinity, settings.valueLimits.maxStringLength);
  const shortest = Math.min(Math.max(schema.minLength ?? 0, 1), longest);
  const valid = values.valid(ofKind(schema, "string"));
  const letters = typeof valid === "string" ? [...valid] : [];
  const unpatterned =
    schema.format === undefined
      ? undefined
      : values.valid(ofKind(relaxed(schema, "pattern"), "string"));
  if (typeof unpatterned === "string") {
    yield unpatterned;
  }
  // Servers trim white space and normalise other scripts, so those characters come last.
  const isPlain = (char: string): boolean => /^[!-~]$/.test(char);
  for (const group of [chars.filter(isPlain), chars.filter((char) => !isPlain(char))]) {
    for (const char of group) {
      yield* stringsWith(char, letters, shortest, longest);
    }
    const filler = letters.at(-1) ?? "a";
    for (const length of LENGTHS) {
      if (length > shortest) {
        yield filler.repeat(Math.min(length, longest));
      }
    }
  }
}

/**
 * The valid letters with one replaced by the character, or with it added, and then runs of that
 * character alone.
 */
function* stringsWith(
  char: string,
  letters: readonly string[],
  shortest: number,
  longest: number,
): Iterable<string> {
  const middle = Math.floor(letters.length / 2);
  if (letters.length > 0) {
    yield* [middle, 0, -1].map((i) => letters.with(i, char).join(""));
  }
  if (letters.length < longest && letters.length > 1) {
    yield letters.toSpliced(middle, 0, char).join("");
  }
  yield char.repeat(Math.max(shortest, Math.min(letters.length, longest)));
  yield char.repeat(shortest);
}
