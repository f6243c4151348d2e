import type { CharSet } from "./char-set.ts";
import type { Term, TermWithKind } from "./term.ts";

/** A position that takes a character of a set. Lookaheads may narrow the choice. */
interface SetPosition {
  readonly kind: "char";
  readonly set: CharSet;
  narrowed?: readonly string[];
}

/** One position of a string. A backreference makes it a copy of an earlier one. */
export type CharPosition = SetPosition | { readonly kind: "copy"; readonly sameAs: number };

/** Picks a whole number below `count`. */
export type PickIndex = (count: number) => number;

const LOOKAHEAD_TRIES = 16;
const MOST_TERMS = 400_000;

export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(high, value));

/**
 * Spreads a pattern over about as many positions as asked. A `pick` that always gives 0 finds the
 * plainest way.
 */
export class PatternLayout {
  readonly positions: CharPosition[] = [];
  private readonly lookaheads: { term: Term; position: number }[] = [];
  private readonly captures = new Map<number, [number, number]>();
  private termsLeft = MOST_TERMS;

  constructor(private readonly pick: PickIndex) {}

  place(term: Term, wanted: number): void {
    if (this.termsLeft-- < 0) {
      return;
    }
    const length = clamp(wanted, term.shortest, term.longest);
    switch (term.kind) {
      case "char":
        this.positions.push({ kind: "char", set: term.set });
        break;
      case "sequence":
        this.placeSequence(term.terms, length);
        break;
      case "choice":
        this.placeChoice(term.terms, length);
        break;
      case "repeat":
        this.placeRepeat(term, length);
        break;
      case "capture":
        this.placeCapture(term, length);
        break;
      case "backreference":
        this.placeCopy(term.id);
        break;
      case "look":
        if (!term.behind && !term.negated) {
          this.lookaheads.push({ term: term.term, position: this.positions.length });
        }
        break;
    }
  }

  /** Narrows positions until each lookahead is met, as far as it can be. */
  meetLookaheads(pick: PickIndex): void {
    for (const { term, position } of this.lookaheads) {
      const room = Math.min(this.positions.length - position, term.longest);
      for (let tries = 0; tries < LOOKAHEAD_TRIES; tries++) {
        const ahead = new PatternLayout(tries === 0 ? this.pick : pick);
        ahead.place(term, tries === 0 ? room : room - pick(Math.max(1, room - term.shortest + 1)));
        if (this.overlay(ahead.positions, position)) {
          break;
        }
      }
    }
  }

  private overlay(ahead: readonly CharPosition[], position: number): boolean {
    const changes: [SetPosition, string[]][] = [];
    for (const [i, demand] of ahead.entries()) {
      const chosen = this.positions[position + i];
      if (chosen === undefined) {
        return false;
      }
      if (chosen.kind !== "char" || demand.kind !== "char" || demand.set.source === ".") {
        continue;
      }
      const common = (chosen.narrowed ?? chosen.set.members()).filter((char) =>
        demand.set.has(char),
      );
      if (common.length === 0) {
        return false;
      }
      changes.push([chosen, common]);
    }
    for (const [chosen, common] of changes) {
      chosen.narrowed = common;
    }
    return true;
  }

  private placeCapture({ term, id }: TermWithKind<"capture">, length: number): void {
    const start = this.positions.length;
    this.place(term, length);
    this.captures.set(id, [start, this.positions.length]);
  }

  private placeCopy(captureId: number): void {
    const [from, to] = this.captures.get(captureId) ?? [0, 0];
    for (let sameAs = from; sameAs < to; sameAs++) {
      this.positions.push({ kind: "copy", sameAs });
    }
  }

  private placeChoice(terms: readonly Term[], length: number): void {
    const distance = (term: Term): number =>
      Math.abs(length - clamp(length, term.shortest, term.longest));
    const least = terms.reduce((best, term) => Math.min(best, distance(term)), Infinity);
    const fitting = terms.filter((term) => distance(term) === least);
    this.place(fitting[this.pick(fitting.length)] as Term, length);
  }

  private placeSequence(terms: readonly Term[], length: number): void {
    const plan = terms.map((term) => ({ term, length: term.shortest }));
    let spare = length - plan.reduce((sum, part) => sum + part.length, 0);
    // What must be there grows before what is optional, which is often white space or a separator.
    const growing = plan.filter(({ term }) => term.longest > term.shortest);
    growing.sort((a, b) => Number(b.length > 0) - Number(a.length > 0));
    for (const isLastRound of [false, true]) {
      for (const part of growing) {
        const room = Math.min(spare, part.term.longest - part.length);
        const share = isLastRound ? room : room - this.pick(room + 1);
        part.length += share;
        spare -= share;
      }
    }
    let target = this.positions.length;
    for (const part of plan) {
      target += part.length;
      this.place(part.term, target - this.positions.length);
    }
  }

  private placeRepeat({ term, min, max }: TermWithKind<"repeat">, length: number): void {
    const fewest = clamp(length === 0 ? 0 : Math.ceil(length / term.longest) || 1, min, max);
    const most = clamp(Math.floor(length / Math.max(1, term.shortest)), fewest, max);
    const end = this.positions.length + length;
    for (let left = fewest + this.pick(most - fewest + 1); left > 0 && this.termsLeft > 0; left--) {
      this.place(term, Math.ceil((end - this.positions.length) / left));
    }
  }
}
