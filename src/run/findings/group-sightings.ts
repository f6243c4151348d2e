import { groupBy, sortedBy } from "../../data/collections.ts";
import type { Sighting, Sightings } from "./sightings.ts";

/**
 * A server that gets more than this many places right for each wrong one has slips, and no habit.
 */
const MOST_COUNTEREXAMPLES_PER_CAUSE = 3;
/** More slips of one kind would read as one finding told again and again. */
const MOST_SLIPS = 5;

/** The sightings of one finding. */
export interface SightingGroup {
  readonly check: string;
  readonly cause: string;
  readonly title: string;
  readonly isHabit: boolean;
  /** Sorted by place. */
  readonly sightings: readonly Sighting[];
}

interface Member {
  readonly sighting: Sighting;
  /** The sighting whose cause, title and habits count: the same one, unless another explains it. */
  readonly reason: Sighting;
}

/** The groups do not depend on the order in which the answers came. */
export function groupSightings(all: Sightings): SightingGroup[] {
  const sorted = sortedBy(all.list(), ({ place, rule, cause }) => [place, rule, cause].join("\n"));
  return [...groupBy(sorted, ({ check }) => check)].flatMap(([check, sightings]) => {
    const { habits, rest } = takeHabits(explain(sightings), (title) =>
      all.countCounterexamples(check, title),
    );
    const byCause = groupBy(rest, ({ reason }) => reason.cause);
    const toGroup = (cause: string, title: string, members: Member[]): SightingGroup => {
      return {
        check,
        cause,
        title,
        isHabit: habits.get(title) === members,
        sightings: members.map(({ sighting }) => sighting),
      };
    };
    return [
      ...[...habits].map(([title, members]) => toGroup(`habit ${title}`, title, members)),
      ...[...byCause].map(([cause, members]) =>
        toGroup(cause, members[0]?.reason.observation.title ?? cause, members),
      ),
    ];
  });
}

function explain(sightings: readonly Sighting[]): Member[] {
  const byCause = new Map(
    sightings.map((sighting) => [`${sighting.operation.name}\n${sighting.cause}`, sighting]),
  );
  return sightings.map((sighting) => {
    const { explainedBy } = sighting.observation;
    const other =
      explainedBy === undefined
        ? undefined
        : byCause.get(`${sighting.operation.name}\n${explainedBy}`);
    return { sighting, reason: other ?? sighting };
  });
}

function showHabit(members: readonly Member[], level: number, counterexamples: number): boolean {
  const causes = new Set(members.map(({ reason }) => reason.cause)).size;
  const fewest = members[0]?.reason.observation.habits?.[level]?.fewestCauses ?? 0;
  const areSlips =
    causes <= MOST_SLIPS && counterexamples > causes * MOST_COUNTEREXAMPLES_PER_CAUSE;
  return causes >= fewest && !areSlips;
}

/** Tries each member's widest habit first, and the next for those that this leaves over. */
function takeHabits(
  members: readonly Member[],
  countCounterexamples: (title: string) => number,
): { habits: Map<string, Member[]>; rest: readonly Member[] } {
  const habits = new Map<string, Member[]>();
  let rest = members;
  for (let level = 0; rest.some(({ reason }) => reason.observation.habits?.[level]); level++) {
    const taken = new Set<Member>();
    for (const [title, candidates] of groupBy(
      rest,
      ({ reason }) => reason.observation.habits?.[level]?.title,
    )) {
      if (title === undefined) {
        continue;
      }
      if (!showHabit(candidates, level, countCounterexamples(title))) {
        continue;
      }
      habits.set(title, candidates);
      for (const member of candidates) {
        taken.add(member);
      }
    }
    rest = rest.filter((member) => !taken.has(member));
  }
  // A cause that is part of a habit is one thing to mend, so its other sightings go with it.
  const habitByCause = new Map(
    [...habits.values()].flatMap((group) => group.map(({ reason }) => [reason.cause, group])),
  );
  for (const member of rest) {
    habitByCause.get(member.reason.cause)?.push(member);
  }
  return { habits, rest: rest.filter(({ reason }) => !habitByCause.has(reason.cause)) };
}
