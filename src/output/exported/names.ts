import { capitalised } from "../../data/words.ts";

/** A file name holds 255 bytes, and tools add to it, as in `TEST-com.example.ListUsersTest.xml`. */
const LONGEST_FOR_FILE = 120;

/** Splits a text into ASCII words without accents, which every compiler and file system takes. */
export function splitIntoWords(text: string, longest = LONGEST_FOR_FILE): string[] {
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "");
  const spaced = plain.replace(/[^A-Za-z0-9]+/g, " ").trim();
  return spaced.slice(0, longest).match(/\w+/g) ?? [];
}

/** Puts `filler` before words that cannot start an identifier. */
export function startingWithLetter(words: readonly string[], filler: string): readonly string[] {
  return /^[a-z]/i.test(words[0] ?? "") ? words : [filler, ...words];
}

export function pascalCase(words: readonly string[]): string {
  return words.map(capitalised).join("");
}

export function camelCase([first = "", ...rest]: readonly string[]): string {
  return first.replace(/^[A-Z\d]+$|^./, (start) => start.toLowerCase()) + pascalCase(rest);
}

export function snakeCase(words: readonly string[]): string {
  return words
    .join("_")
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_")
    .toLowerCase();
}

export function kebabCase(words: readonly string[]): string {
  return snakeCase(words).replaceAll("_", "-");
}

/** Hands out names that differ in more than letter case and word breaks. */
export class NameScope {
  private readonly taken = new Set<string>();

  constructor(private readonly isReserved: (words: readonly string[]) => boolean = () => false) {}

  /** Gives the words, with a number after them if they are taken. */
  claim(words: readonly string[]): readonly string[] {
    for (let number = 1; ; number++) {
      const candidate = number === 1 ? words : [...words, String(number)];
      const key = candidate.join("").toLowerCase();
      if (this.taken.has(key) || this.isReserved(candidate)) {
        continue;
      }
      this.taken.add(key);
      return candidate;
    }
  }
}
