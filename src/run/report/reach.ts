import { groupBy } from "../../data/collections.ts";
import { counted } from "../../data/words.ts";
import { describeOperation } from "../../resources/describe-catalog.ts";
import type { Operation } from "../../spec/document.ts";
import type { Obstacle } from "../cases/obstacles.ts";
import type { Reach, UnreachedGroup } from "./reach-report.ts";

/** For each operation that was tested, why it was not reached, or `undefined` if it was. */
export type ObstaclesByOperation = ReadonlyMap<Operation, Obstacle | undefined>;

export function summariseReach(
  obstacles: ObstaclesByOperation,
  hide: (text: string) => string,
): Reach {
  const unreached = [...obstacles].flatMap(([operation, obstacle]) =>
    obstacle === undefined ? [] : [{ operation, obstacle }],
  );
  const groups = groupBy(
    unreached,
    ({ obstacle }) => `${obstacle.predicate[1]} ${obstacle.advice}`,
  );
  const described = [...groups.values()].flatMap((members): UnreachedGroup[] => {
    const [first] = members;
    if (first === undefined) {
      return [];
    }
    const { cause, predicate, advice } = first.obstacle;
    const message = `${counted(members.length, "operation")} ${predicate[members.length === 1 ? 0 : 1]}. ${advice}`;
    return [
      {
        cause,
        message: hide(message),
        operations: members.map(({ operation }) => describeOperation(operation)).sort(),
      },
    ];
  });
  return {
    operations: obstacles.size,
    reached: obstacles.size - unreached.length,
    unreached: described.sort(
      (a, b) => b.operations.length - a.operations.length || (a.message < b.message ? -1 : 1),
    ),
  };
}

/** What a run lacks for `minReached`, in a sentence. */
export function describeShortfall(
  { operations, reached }: Reach,
  minimumPercent: number,
): string | undefined {
  if (reached * 100 >= minimumPercent * operations) {
    return undefined;
  }
  const percent = Math.floor((reached * 1000) / operations) / 10;
  return `The run reached ${reached} of ${counted(operations, "operation")} (${percent}%), and --min-reached asks for ${minimumPercent}%.`;
}
