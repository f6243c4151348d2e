import type { CharSet } from "./char-set.ts";
import type { Term, TermOf } from "./term.ts";

/** The characters that may stand at one position, or the earlier position that it repeats. */
export type Slot = { set: CharSet; narrowed?: readonly string[] } | { sameAs: number };

/** Picks a whole number below `count`. */
export type Pick = (count: number) => number;

const LOOKAHEAD_TRIES = 16;
const MOST_TERMS = 400_000;

export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

/** Lays a pattern out over about as many positions as asked. With a `pick` that always gives 0, in the plainest way. */
export class Layout {
  readonly slots: Slot[] = [];
  private readonly lookaheads: { term: Term; position: number }[] = [];
  private readonly captures = new Map<number, [number, number]>();
  private termsLeft = MOST_TERMS;

  constructor(private readonly pick: Pick) {}

  place(term: Term, wanted: number): void {
    if (this.termsLeft-- < 0) return;
    const length = clamp(wanted, term.shortest, term.longest);
    const start = this.slots.length;
    if (term.kind === "char") this.slots.push({ set: term.set });
    else if (term.kind === "sequence") this.placeSequence(term.terms, length);
    else if (term.kind === "choice") this.placeChoice(term.terms, length);
    else if (term.kind === "repeat") this.placeRepeat(term, length);
    else if (term.kind === "capture") {
      this.place(term.term, length);
      this.captures.set(term.id, [start, this.slots.length]);
    } else if (term.kind === "backreference") {
      const [from, to] = this.captures.get(term.id) ?? [0, 0];
      for (let sameAs = from; sameAs < to; sameAs++) this.slots.push({ sameAs });
    } else if (term.kind === "look" && !term.behind && !term.negated) {
      this.lookaheads.push({ term: term.term, position: start });
    }
  }

  /** Narrows positions until each lookahead is met, as far as it can be. */
  meetLookaheads(pick: Pick): void {
    for (const { term, position } of this.lookaheads) {
      const room = Math.min(this.slots.length - position, term.longest);
      for (let tries = 0; tries < LOOKAHEAD_TRIES; tries++) {
        const ahead = new Layout(tries === 0 ? this.pick : pick);
        ahead.place(term, tries === 0 ? room : room - pick(Math.max(1, room - term.shortest + 1)));
        if (this.overlay(ahead.slots, position)) break;
      }
    }
  }

  private overlay(ahead: readonly Slot[], position: number): boolean {
    const changes: [{ narrowed?: readonly string[] }, string[]][] = [];
    for (const [i, demand] of ahead.entries()) {
      const slot = this.slots[position + i];
      if (slot === undefined) return false;
      if (!("set" in slot && "set" in demand) || demand.set.source === ".") continue;
      const common = (slot.narrowed ?? slot.set.members()).filter((char) => demand.set.has(char));
      if (common.length === 0) return false;
      changes.push([slot, common]);
    }
    for (const [slot, common] of changes) slot.narrowed = common;
    return true;
  }

  private placeChoice(terms: readonly Term[], length: number): void {
    const distance = (term: Term): number => Math.abs(length - clamp(length, term.shortest, term.longest));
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
    let target = this.slots.length;
    for (const part of plan) {
      target += part.length;
      this.place(part.term, target - this.slots.length);
    }
  }

  private placeRepeat({ term, min, max }: TermOf<"repeat">, length: number): void {
    const fewest = clamp(length === 0 ? 0 : Math.ceil(length / term.longest) || 1, min, max);
    const most = clamp(Math.floor(length / Math.max(1, term.shortest)), fewest, max);
    const end = this.slots.length + length;
    for (let left = fewest + this.pick(most - fewest + 1); left > 0 && this.termsLeft > 0; left--) {
      this.place(term, Math.ceil((end - this.slots.length) / left));
    }
  }
}
