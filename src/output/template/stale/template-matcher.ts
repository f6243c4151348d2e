import Mustache from "mustache";
import type { Template } from "../renderer.ts";

type Tokens = ReturnType<typeof Mustache.parse>;

/** The offsets in the text at which the part of the template that is matched so far can end. */
type Offsets = ReadonlySet<number>;

/** Says whether a variable can have a value that starts as the rest of a line does. */
export type ValueCheck = (variable: string, restOfLine: string) => boolean;

const DEEPEST_PARTIAL = 10;

/**
 * Tells whether a template can have written a text. A variable stands for any part of one line, and
 * a section for any number of repeats. All ways to match are followed at once, so no text can make
 * it backtrack.
 */
export class TemplateMatcher {
  constructor(
    private readonly template: Template,
    private readonly text: string,
    private readonly canHaveValue: ValueCheck,
    /** The values that span lines, such as the file's header. */
    private readonly longValues: readonly string[],
  ) {}

  matches(): boolean {
    const ends = this.matchTemplate(this.template.text, new Set([0]), 0);
    return [...ends].some((end) => this.text.slice(end).trim() === "");
  }

  private matchTemplate(template: string, starts: Offsets, depth: number): Offsets {
    return this.matchTokens(Mustache.parse(template), starts, depth);
  }

  private matchTokens(tokens: Tokens, starts: Offsets, depth: number): Offsets {
    let offsets = starts;
    for (const token of tokens) {
      if (offsets.size === 0) {
        break;
      }
      offsets = this.matchToken(token, offsets, depth);
    }
    return offsets;
  }

  private matchToken(
    [kind, value, , , inner]: Tokens[number],
    starts: Offsets,
    depth: number,
  ): Offsets {
    switch (kind) {
      case "text":
        return this.matchText(value, starts);
      case "name":
      case "&":
        return this.matchVariable(value, starts);
      case "#":
      case "^":
        return this.matchRepeats(inner as Tokens, starts, depth);
      case ">": {
        if (depth === DEEPEST_PARTIAL) {
          return new Set();
        }
        // A partial that stands alone on its line passes that line's indentation on to all of its
        // own.
        const indentation = typeof inner === "string" && inner.trim() === "" ? inner : "";
        const partial = this.template.readPartial(value).replace(/^(?=.)/gm, indentation);
        return this.matchTemplate(partial, starts, depth + 1);
      }
      default:
        return starts;
    }
  }

  private matchText(expected: string, starts: Offsets): Offsets {
    const matching = [...starts].filter((start) => this.text.startsWith(expected, start));
    return new Set(matching.map((start) => start + expected.length));
  }

  private matchVariable(name: string, starts: Offsets): Offsets {
    const ends = new Set<number>();
    for (const start of [...starts].sort((a, b) => a - b)) {
      if (ends.has(start)) {
        continue;
      }
      const lineBreak = this.text.indexOf("\n", start);
      const lineEnd = lineBreak < 0 ? this.text.length : lineBreak;
      if (!this.canHaveValue(name, this.text.slice(start, lineEnd))) {
        continue;
      }
      for (let end = start; end <= lineEnd; end++) {
        ends.add(end);
      }
    }
    return new Set([
      ...ends,
      ...this.longValues.flatMap((value) => [...this.matchText(value, starts)]),
    ]);
  }

  private matchRepeats(tokens: Tokens, starts: Offsets, depth: number): Offsets {
    const ends = new Set(starts);
    let latest = starts;
    while (latest.size > 0) {
      latest = new Set(
        [...this.matchTokens(tokens, latest, depth)].filter((end) => !ends.has(end)),
      );
      for (const end of latest) {
        ends.add(end);
      }
    }
    return ends;
  }
}
