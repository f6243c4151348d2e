import type { Term, TermWithKind } from "./term.ts";

// The runtime's engine cannot be stopped once it backtracks, and each runtime gives up at another
// point. This one counts its steps, so a hostile pattern costs the same everywhere and ends in
// "unknown".

const BASE_STEPS = 50_000;
const STEPS_PER_CHAR = 30;

/** What is left to match. `count` and `from` belong to a repeat or a capture that is under way. */
interface Pending {
  readonly term: Term;
  readonly next: Pending | undefined;
  readonly count?: number;
  readonly from?: number;
}

interface Thread {
  pending: Pending | undefined;
  position: number;
  captures: Readonly<Record<number, readonly string[]>>;
}

/** Whether the pattern is found in `text`, or `undefined` where that takes too long to tell. */
export function search(root: Term, text: string): boolean | undefined {
  const matcher = new Matcher([...text]);
  const first = root.kind === "sequence" ? root.terms[0] : root;
  const lastStart = first?.kind === "start" && !first.multiline ? 0 : text.length;
  let isFound = false;
  for (let start = 0; start <= lastStart && !isFound && matcher.steps > 0; start++) {
    isFound = matcher.run(root, start, {});
  }
  return matcher.steps > 0 ? isFound : undefined;
}

class Matcher {
  steps: number;

  constructor(private readonly chars: readonly string[]) {
    this.steps = BASE_STEPS + STEPS_PER_CHAR * chars.length;
  }

  run(term: Term, position: number, captures: Thread["captures"], end?: number): boolean {
    const threads: Thread[] =
      position > this.chars.length
        ? []
        : [{ pending: { term, next: undefined }, position, captures }];
    for (let thread = threads.pop(); thread && this.steps > 0; thread = threads.pop()) {
      let isAlive = true;
      while (isAlive && thread.pending) {
        isAlive = this.steps-- > 0 && this.step(thread, thread.pending, threads);
      }
      if (isAlive && (end === undefined || thread.position === end)) {
        return true;
      }
    }
    return false;
  }

  /** Moves the thread past one term, and leaves the other ways to go on in `threads`. */
  private step(thread: Thread, pending: Pending, threads: Thread[]): boolean {
    const { term, next } = pending;
    const [before, here] = [this.chars[thread.position - 1], this.chars[thread.position]];
    thread.pending = next;
    switch (term.kind) {
      case "char":
        thread.position++;
        return here !== undefined && term.set.has(here);
      case "sequence":
        thread.pending = term.terms.reduceRight<Pending | undefined>(
          (rest, part) => ({ term: part, next: rest }),
          next,
        );
        return true;
      case "choice":
        for (const option of term.terms.toReversed()) {
          threads.push({ ...thread, pending: { term: option, next } });
        }
        return false;
      case "repeat":
        return this.repeat(thread, term, pending, threads);
      case "capture":
        if (pending.from === undefined) {
          thread.pending = { term: term.term, next: { term, next, from: thread.position } };
        } else {
          thread.captures = {
            ...thread.captures,
            [term.id]: this.chars.slice(pending.from, thread.position),
          };
        }
        return true;
      case "backreference":
        return (thread.captures[term.id] ?? []).every(
          (char) => this.chars[thread.position++] === char,
        );
      case "look":
        return this.look(thread, term) !== term.negated;
      case "start":
        return before === undefined || (term.multiline && before === "\n");
      case "end":
        return here === undefined || (term.multiline && here === "\n");
      case "wordEdge":
        return (/\w/.test(before ?? "") !== /\w/.test(here ?? "")) !== term.negated;
    }
  }

  private repeat(
    thread: Thread,
    term: TermWithKind<"repeat">,
    { next, count = 0, from }: Pending,
    threads: Thread[],
  ): boolean {
    const { position, captures } = thread;
    if (count > term.min && from === position) {
      return false;
    }
    if (count >= term.max) {
      return true;
    }
    if (count >= term.min) {
      threads.push({ pending: next, position, captures });
    }
    thread.pending = { term: term.term, next: { term, next, count: count + 1, from: position } };
    return true;
  }

  private look({ position, captures }: Thread, { term, behind }: TermWithKind<"look">): boolean {
    if (!behind) {
      return this.run(term, position, captures);
    }
    for (
      let start = position - term.shortest;
      start >= Math.max(0, position - term.longest);
      start--
    ) {
      if (this.run(term, start, captures, position)) {
        return true;
      }
    }
    return false;
  }
}
