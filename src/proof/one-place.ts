import type { Fault } from "../schema/validation/fault.ts";

/** Says how the faults of a value come down to one place. */
export interface Explanation {
  /** The faults at that place. Of a union, only the branches that are wrong nowhere else count. */
  readonly faults: readonly Fault[];
  /** The fewest keywords that a server would have to forget to accept the value. */
  readonly fewest: number;
}

type FaultPlace = Pick<Fault, "path" | "isAboutKey">;

/** Branches share the faults of their common members, so each union is explained only once. */
type ExplainedUnions = Map<Fault, Explanation | undefined>;

const KEY_COUNTS = new Set(["minProperties", "maxProperties"]);

export function parentPointer(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** Lists the faults, with those of a union's branches in place of the union's own. */
export function listLeafFaults(faults: readonly Fault[]): readonly Fault[] {
  if (!faults.some((fault) => fault.branches)) {
    return faults;
  }
  const all = new Set(faults);
  for (const fault of all) {
    for (const branch of fault.branches ?? []) {
      for (const inner of branch) {
        all.add(inner);
      }
    }
  }
  return [...all].filter((fault) => !fault.branches);
}

/** Explains the faults by one place. It gives nothing if the value is wrong somewhere else too. */
export function explainByPlace(
  faults: readonly Fault[],
  place: FaultPlace,
  explained: ExplainedUnions = new Map(),
): Explanation | undefined {
  const direct: Fault[] = [];
  const inUnions = new Set<Fault>();
  let fewestInUnions = 0;
  for (const fault of faults) {
    if (fault.branches) {
      const union = explainUnion(fault, place, explained);
      if (union === undefined) {
        return undefined;
      }
      for (const inner of union.faults) {
        inUnions.add(inner);
      }
      fewestInUnions += union.fewest;
      continue;
    }
    if (!isAt(fault, place)) {
      return undefined;
    }
    const isRepeat = direct.some(
      ({ schema, keyword }) => schema === fault.schema && keyword === fault.keyword,
    );
    if (!isRepeat) {
      direct.push(fault);
    }
  }
  return { faults: [...direct, ...inUnions], fewest: direct.length + fewestInUnions };
}

/** A key that is added or removed also changes the number of its object's keys. */
function isAt({ path, keyword }: Fault, place: FaultPlace): boolean {
  if (path === place.path) {
    return true;
  }
  return place.isAboutKey === true && KEY_COUNTS.has(keyword) && path === parentPointer(place.path);
}

function explainUnion(
  union: Fault,
  place: FaultPlace,
  explained: ExplainedUnions,
): Explanation | undefined {
  if (explained.has(union)) {
    return explained.get(union);
  }
  const branches = (union.branches ?? []).flatMap(
    (branch) => explainByPlace(branch, place, explained) ?? [],
  );
  const explanation = {
    faults: branches.flatMap(({ faults }) => faults),
    fewest: Math.min(...branches.map(({ fewest }) => fewest)),
  };
  explained.set(union, branches.length === 0 ? undefined : explanation);
  return explained.get(union);
}
