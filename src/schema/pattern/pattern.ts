import { getOrPut } from "../../data/collections.ts";
import { CANDIDATE_CHARS } from "./char-set.ts";
import { search } from "./matcher.ts";
import { type ParsedPattern, parsePattern, type Term } from "./term.ts";
import { translatePattern } from "./translate.ts";

/**
 * A text is `disputed` if it fails the pattern as written, but matches once the slashes around that
 * are taken off.
 */
export type Match = "yes" | "no" | "disputed" | "unknown";

const REMEMBERED_TEXTS = 500;
const patterns = new Map<string, Pattern>();

export function compilePattern(source: string): Pattern {
  return getOrPut(patterns, source, () => new Pattern(source));
}

export class Pattern {
  private readonly parsed: ParsedPattern | undefined;
  private readonly unwrapped: ParsedPattern | undefined;
  private readonly verdicts = new Map<string, Match>();

  constructor(source: string) {
    const [, inner, flags = ""] = /^\/(.+)\/([gimsuy]*)$/s.exec(source) ?? [];
    this.unwrapped = inner === undefined ? undefined : read(inner, flags.replace(/[guy]/g, ""));
    const isSurelyWrapped = inner !== undefined && (flags !== "" || /^\^|\$$/.test(inner));
    this.parsed = isSurelyWrapped ? this.unwrapped : read(source, "");
  }

  /** Absent where the pattern cannot be read. */
  get root(): Term | undefined {
    return this.parsed?.root;
  }

  match(text: string): Match {
    if (this.verdicts.size > REMEMBERED_TEXTS) {
      this.verdicts.clear();
    }
    return getOrPut(this.verdicts, text, () => this.judge(text));
  }

  /** Characters that no part of the pattern accepts, most harmless first. */
  listUnacceptedChars(): string[] {
    const sets = this.parsed?.sets ?? [];
    return CANDIDATE_CHARS.filter((char) => !sets.some((set) => set.has(char)));
  }

  private judge(text: string): Match {
    const isFound = this.parsed && search(this.parsed.root, text);
    if (isFound !== false) {
      return isFound ? "yes" : "unknown";
    }
    return this.unwrapped && search(this.unwrapped.root, text) !== false ? "disputed" : "no";
  }
}

function read(source: string, flags: string): ParsedPattern | undefined {
  return tryParse(source, flags) ?? tryParse(translatePattern(source), flags);
}

function tryParse(source: string, flags: string): ParsedPattern | undefined {
  try {
    return parsePattern(source, flags);
  } catch {
    return undefined;
  }
}
