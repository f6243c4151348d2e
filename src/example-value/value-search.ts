import { getOrPut } from "../data/collections.ts";
import type { MergedSchema } from "../schema/merge.ts";
import { HopelessUnions } from "./hopeless-unions.ts";

interface Result {
  readonly value: unknown;
  readonly depth: number;
}

type Memory = WeakMap<MergedSchema, Map<number, Result>>;

/**
 * Bounds the search for values, and remembers its results. One that was cut at a cycle or a limit depends on where the
 * search began, so it never serves another search: an operation's values must not depend on the operations before it.
 */
export class ValueSearch {
  private readonly uncut: Memory = new WeakMap();
  private readonly cutAtTop: Memory = new WeakMap();
  private cutInThisSearch: Memory = new WeakMap();
  private readonly open = new Set<MergedSchema>();
  private readonly hopeless = new HopelessUnions();
  private cuts = 0;
  private stepsLeft = 0;

  constructor(
    private readonly maxDepth: number,
    private readonly maxSteps: number,
  ) {}

  find(view: MergedSchema, variation: number, compute: () => unknown): unknown {
    const depth = this.open.size;
    const known =
      this.uncut.get(view)?.get(variation) ?? (depth === 0 ? this.cutAtTop.get(view)?.get(variation) : undefined);
    if (known) return known.value;
    if (depth === 0) [this.stepsLeft, this.cutInThisSearch] = [this.maxSteps, new WeakMap()];
    const earlier = this.cutInThisSearch.get(view)?.get(variation);
    const isAnswered = earlier !== undefined && (earlier.value !== undefined || earlier.depth <= depth);
    if (
      isAnswered ||
      depth >= this.maxDepth ||
      this.open.has(view) ||
      this.hopeless.has(view) ||
      this.stepsLeft-- <= 0
    ) {
      this.cuts++;
      return earlier?.value;
    }
    const cutsBefore = this.cuts;
    this.open.add(view);
    try {
      const value = compute();
      if (value === undefined) this.hopeless.noteFailure(view);
      const memory = this.cuts === cutsBefore ? this.uncut : depth === 0 ? this.cutAtTop : this.cutInThisSearch;
      getOrPut(memory, view, () => new Map()).set(variation, { value, depth });
      return value;
    } finally {
      this.open.delete(view);
    }
  }
}
