import { type AST, RegExpParser } from "@eslint-community/regexpp";
import { getOrPut } from "../../data/collections.ts";
import { CharSet } from "./char-set.ts";

type TermVariant =
  | { readonly kind: "char"; readonly set: CharSet }
  | { readonly kind: "sequence" | "choice"; readonly terms: readonly Term[] }
  | { readonly kind: "repeat"; readonly term: Term; readonly min: number; readonly max: number }
  | { readonly kind: "capture"; readonly term: Term; readonly id: number }
  | { readonly kind: "backreference"; readonly id: number }
  | {
      readonly kind: "look";
      readonly term: Term;
      readonly behind: boolean;
      readonly negated: boolean;
    }
  | { readonly kind: "start" | "end"; readonly multiline: boolean }
  | { readonly kind: "wordEdge"; readonly negated: boolean };

/** A part of a pattern, with the lengths that its matches can have. */
export type Term = TermVariant & { readonly shortest: number; readonly longest: number };

export type TermWithKind<K extends Term["kind"]> = Term & { readonly kind: K };

export interface ParsedPattern {
  readonly root: Term;
  readonly sets: readonly CharSet[];
}

const parser = new RegExpParser({ ecmaVersion: 2025 });
const sharedSets = new Map<string, CharSet>();
const ZERO_WIDTH = { shortest: 0, longest: 0 };

/** Throws where `source` is not strict ECMAScript. */
export function parsePattern(source: string, flags: string): ParsedPattern {
  const builder = new TermBuilder();
  const { alternatives } = parser.parsePattern(source, 0, source.length, { unicode: true });
  return { root: builder.choice(alternatives, flags), sets: [...builder.sets] };
}

class TermBuilder {
  readonly sets = new Set<CharSet>();

  choice(alternatives: readonly AST.Alternative[], outerFlags: string): Term {
    let flags = outerFlags;
    const terms = alternatives.map(({ elements }) =>
      sequence(
        elements.map((element) => {
          if (element.type === "Group" && isBareFlags(element)) {
            flags = modified(flags, element);
          }
          return this.element(element, flags);
        }),
      ),
    );
    const shortest = terms.reduce((least, term) => Math.min(least, term.shortest), Infinity);
    const longest = terms.reduce((most, term) => Math.max(most, term.longest), 0);
    return terms.length === 1 && terms[0] ? terms[0] : { kind: "choice", terms, shortest, longest };
  }

  private element(node: AST.Element, flags: string): Term {
    switch (node.type) {
      case "Group":
        return this.choice(node.alternatives, modified(flags, node));
      case "CapturingGroup": {
        const term = this.choice(node.alternatives, flags);
        if (node.references.length === 0) {
          return term;
        }
        return {
          kind: "capture",
          term,
          id: node.start,
          shortest: term.shortest,
          longest: term.longest,
        };
      }
      case "Backreference":
        return {
          kind: "backreference",
          id: [node.resolved].flat()[0]?.start ?? -1,
          shortest: 0,
          longest: Infinity,
        };
      case "Quantifier": {
        const term = this.element(node.element, flags);
        const longest = term.longest === 0 || node.max === 0 ? 0 : term.longest * node.max;
        return {
          kind: "repeat",
          term,
          min: node.min,
          max: node.max,
          shortest: term.shortest * node.min,
          longest,
        };
      }
      case "Assertion":
        return this.assertion(node, flags);
      default: {
        const setFlags = flags.replace("m", "");
        const set = getOrPut(
          sharedSets,
          `${setFlags}/${node.raw}`,
          () => new CharSet(node.raw, setFlags),
        );
        this.sets.add(set);
        return { kind: "char", set, shortest: 1, longest: 1 };
      }
    }
  }

  private assertion(node: AST.Assertion, flags: string): Term {
    if (node.kind === "word") {
      return { kind: "wordEdge", negated: node.negate, ...ZERO_WIDTH };
    }
    if (node.kind !== "lookahead" && node.kind !== "lookbehind") {
      return { kind: node.kind, multiline: flags.includes("m"), ...ZERO_WIDTH };
    }
    const term = this.choice(node.alternatives, flags);
    return {
      kind: "look",
      term,
      behind: node.kind === "lookbehind",
      negated: node.negate,
      ...ZERO_WIDTH,
    };
  }
}

/**
 * The translation writes a bare `(?i)` as the empty group `(?i:)`, whose flags hold for all that
 * follows it.
 */
function isBareFlags({ raw }: AST.Group): boolean {
  return raw.endsWith(":)") && raw.indexOf(":") === raw.length - 2;
}

function sequence(terms: Term[]): Term {
  const shortest = terms.reduce((sum, term) => sum + term.shortest, 0);
  const longest = terms.reduce((sum, term) => sum + term.longest, 0);
  return terms.length === 1 && terms[0] ? terms[0] : { kind: "sequence", terms, shortest, longest };
}

function modified(flags: string, { modifiers }: AST.Group): string {
  const wanted = flags + (modifiers?.add.raw ?? "");
  return [..."ims"]
    .filter((flag) => wanted.includes(flag) && !modifiers?.remove?.raw.includes(flag))
    .join("");
}
