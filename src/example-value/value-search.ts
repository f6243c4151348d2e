import { getOrPut } from "../data/collections.ts";
import type { MergedSchema } from "../schema/merge.ts";
import { HopelessUnions } from "./hopeless-unions.ts";

interface Result {
  readonly value: unknown;
  readonly depth: number;
}

type Memory = Pick<WeakMap<MergedSchema, Map<number, Result>>, "get" | "set">;

/**
 * Bounds the search for values, and remembers its results. One that was cut at a cycle or a limit
 * depends on where the search began, so it never serves another search: an operation's values must
 * not depend on the operations before it.
 */
export class ValueSearch {
  private readonly uncut: Memory = new WeakMap();
  private readonly cutAtTop: Memory = new WeakMap();
  private readonly cutInThisSearch = new Map<MergedSchema, Map<number, Result>>();
  private readonly open = new Set<MergedSchema>();
  private readonly hopeless = new HopelessUnions();
  /** How often a cycle or a limit has stopped a search. */
  private cuts = 0;
  private stepsLeft = 0;

  constructor(
    private readonly maxDepth: number,
    private readonly maxSteps: number,
  ) {}

  /**
   * Gives the value that is known for the view, or else the one that `compute` finds within the
   * limits.
   */
  find(view: MergedSchema, variation: number, compute: () => unknown): unknown {
    const depth = this.open.size;
    const known = this.recall(view, variation, depth);
    if (known) {
      return known.value;
    }
    if (depth === 0) {
      this.beginSearch();
    }

    const earlier = this.cutInThisSearch.get(view)?.get(variation);
    if (answersAgain(earlier, depth) || !this.takeStep(view, depth)) {
      this.cuts++;
      return earlier?.value;
    }
    const cutsBefore = this.cuts;
    const value = this.computeInside(view, compute);
    if (value === undefined) {
      this.hopeless.noteFailure(view);
    }
    const memory = this.chooseMemory(this.cuts > cutsBefore, depth);
    getOrPut(memory, view, () => new Map()).set(variation, { value, depth });
    return value;
  }

  private recall(view: MergedSchema, variation: number, depth: number): Result | undefined {
    const uncut = this.uncut.get(view)?.get(variation);
    return uncut ?? (depth === 0 ? this.cutAtTop.get(view)?.get(variation) : undefined);
  }

  private beginSearch(): void {
    this.stepsLeft = this.maxSteps;
    this.cutInThisSearch.clear();
  }

  /** Uses up one step, and says whether the search may go into the view. */
  private takeStep(view: MergedSchema, depth: number): boolean {
    if (depth >= this.maxDepth || this.open.has(view) || this.hopeless.has(view)) {
      return false;
    }
    this.stepsLeft--;
    return this.stepsLeft >= 0;
  }

  private computeInside(view: MergedSchema, compute: () => unknown): unknown {
    this.open.add(view);
    try {
      return compute();
    } finally {
      this.open.delete(view);
    }
  }

  private chooseMemory(wasCut: boolean, depth: number): Memory {
    if (!wasCut) {
      return this.uncut;
    }
    return depth === 0 ? this.cutAtTop : this.cutInThisSearch;
  }
}

/**
 * A search that found nothing is only worth repeating nearer to the top, where it has more room.
 */
function answersAgain(earlier: Result | undefined, depth: number): boolean {
  return earlier !== undefined && (earlier.value !== undefined || earlier.depth <= depth);
}
