import { getOrPut } from "../../data/collections.ts";
import { own, toCanonicalText } from "../../data/values.ts";
import type { Difference } from "../document.ts";
import type { Definition } from "./schema-definition.ts";

/** A part of the document beside its old self. */
interface Pair {
  readonly now: Definition;
  readonly before: Definition;
  /** The pairs that have this one as a part. */
  readonly holders: Pair[];
  /** Its own, or the nearest one among its parts. */
  difference?: Difference;
}

/**
 * For each definition and its old self, the nearest difference in it. What several share is
 * compared once, and its difference is then handed up to all that hold it.
 */
export function findDifferences(
  roots: readonly (readonly [now: Definition, before: Definition])[],
): (Difference | undefined)[] {
  const known = new Map<Definition, Map<Definition, Pair>>();
  const pairs: Pair[] = [];
  const toPair = (now: Definition, before: Definition): Pair =>
    getOrPut(
      getOrPut(known, now, () => new Map<Definition, Pair>()),
      before,
      () => {
        const pair = { now, before, holders: [] };
        pairs.push(pair);
        return pair;
      },
    );
  const rootPairs = roots.map(([now, before]) => toPair(now, before));

  // Both loops also come to the pairs that they add.
  for (const pair of pairs) {
    const [parts, oldParts] = [pair.now.listParts(), pair.before.listParts()];
    const what = compareFacts(pair) ?? compareLabels(parts, oldParts);
    if (what !== undefined) {
      pair.difference = { what, pointer: pair.now.pointer };
      continue;
    }
    for (const [label, part] of parts) {
      toPair(part, oldParts.get(label) ?? part).holders.push(pair);
    }
  }
  const changed = pairs.filter(({ difference }) => difference !== undefined);
  for (const { difference, holders } of changed) {
    for (const holder of holders.filter((one) => one.difference === undefined)) {
      holder.difference = difference;
      changed.push(holder);
    }
  }
  return rootPairs.map(({ difference }) => difference);
}

function compareFacts({ now, before }: Pair): string | undefined {
  for (const key of Object.keys({ ...now.facts, ...before.facts })) {
    const [value, old] = [own(now.facts, key), own(before.facts, key)];
    if (value === old || toCanonicalText(value) === toCanonicalText(old)) {
      continue;
    }
    if (value === undefined) {
      return `${key} is gone`;
    }
    return old === undefined ? `${key} is new` : `${key} differs`;
  }
  return undefined;
}

function compareLabels(
  parts: ReadonlyMap<string, Definition>,
  oldParts: ReadonlyMap<string, Definition>,
): string | undefined {
  const added = [...parts.keys()].find((label) => !oldParts.has(label));
  const removed = [...oldParts.keys()].find((label) => !parts.has(label));
  if (added !== undefined) {
    return `${added} is new`;
  }
  return removed && `${removed} is gone`;
}
