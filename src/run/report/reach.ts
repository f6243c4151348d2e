import { groupBy } from "../../data/collections.ts";
import { counted } from "../../data/words.ts";
import { describeRoute } from "../../model/test-case.ts";
import type { Operation } from "../../spec/document.ts";
import type { Obstacle } from "../cases/obstacles.ts";
import { printSuggestions } from "../cases/suggestions.ts";
import { withoutVaryingText } from "../execute/crash-log.ts";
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
  const groups = groupBy(unreached, ({ obstacle: { cause, predicate, advice } }) =>
    ["refused", "needs-resource"].includes(cause)
      ? predicate[1].replace(/(?<=\().*/s, withoutVaryingText)
      : `${predicate[1]} ${advice}`,
  );
  const described = [...groups.values()].flatMap((members): UnreachedGroup[] => {
    const [first] = members;
    if (first === undefined) {
      return [];
    }
    const { cause, predicate, advice } = first.obstacle;
    const config = printSuggestions(members.flatMap(({ obstacle }) => obstacle.settings ?? []));
    const message = `${counted(members.length, "operation")} ${predicate[members.length === 1 ? 0 : 1]}. ${advice}`;
    return [
      {
        cause,
        message: hide(message),
        ...(config && { config: hide(config) }),
        operations: members.map(({ operation }) => describeRoute(operation)).sort(),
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

/** What a run lacks for `minReached`, in a sentence. What it holds back does not count against it. */
export function describeShortfall(
  { operations: all, reached, unreached }: Reach,
  minimumPercent: number,
): string | undefined {
  const heldBack = unreached
    .filter(({ cause }) => cause === "held-back")
    .flatMap((group) => group.operations);
  const operations = all - heldBack.length;
  if (reached * 100 >= minimumPercent * operations) {
    return undefined;
  }
  const percent = Math.floor((reached * 1000) / operations) / 10;
  return `The run reached ${reached} of ${counted(operations, "operation")}${heldBack.length > 0 ? " that it did not hold back" : ""} (${percent}%), and --min-reached asks for ${minimumPercent}%.`;
}
