import type { Fault } from "../schema/validation/fault.ts";

/** How the faults of a value come down to one place. */
export interface Explanation {
  /** The faults there, on each branch of a union that is wrong nowhere else. */
  readonly faults: readonly Fault[];
  /** The fewest keywords that a server would have to forget to accept the value. */
  readonly fewest: number;
}

const COUNTS = new Set(["minProperties", "maxProperties"]);

export const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));

export function leavesOf(faults: readonly Fault[]): readonly Fault[] {
  if (!faults.some((fault) => fault.branches)) return faults;
  const all = new Set(faults);
  for (const fault of all) for (const branch of fault.branches ?? []) for (const inner of branch) all.add(inner);
  return [...all].filter((fault) => !fault.branches);
}

type Place = Pick<Fault, "path" | "isAboutKey">;

/** A key that is added or removed also changes its object's count. */
function isAt({ path, keyword }: Fault, place: Place): boolean {
  return path === place.path || (place.isAboutKey === true && COUNTS.has(keyword) && path === parentOf(place.path));
}

/** Explains the faults by one place, if that can be done. */
export function explain(
  faults: readonly Fault[],
  place: Place,
  known: Map<Fault, Explanation | undefined> = new Map(),
): Explanation | undefined {
  const found = new Set<Fault>();
  const plain: Fault[] = [];
  let fewest = 0;
  for (const fault of faults) {
    if (fault.branches) {
      if (!known.has(fault)) known.set(fault, explainUnion(fault.branches, place, known));
      const union = known.get(fault);
      if (union === undefined) return undefined;
      for (const inner of union.faults) found.add(inner);
      fewest += union.fewest;
    } else if (!isAt(fault, place)) return undefined;
    else if (!plain.some(({ schema, keyword }) => schema === fault.schema && keyword === fault.keyword))
      plain.push(fault);
  }
  return { faults: [...plain, ...found], fewest: fewest + plain.length };
}

function explainUnion(
  branches: readonly (readonly Fault[])[],
  place: Place,
  known: Map<Fault, Explanation | undefined>,
): Explanation | undefined {
  const explained = branches.flatMap((branch) => explain(branch, place, known) ?? []);
  if (explained.length === 0) return undefined;
  return {
    faults: explained.flatMap(({ faults }) => faults),
    fewest: Math.min(...explained.map(({ fewest }) => fewest)),
  };
}
