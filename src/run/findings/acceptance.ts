import { getOrPut } from "../../data/collections.ts";
import {
  type AcceptedEntry,
  coversPlace,
  coversRule,
  isPattern,
  listPlaces,
  type PlaceKey,
} from "../../scenario/accepted-file.ts";
import type { Sighting } from "./sightings.ts";

/** One line of the file. */
export interface AcceptedPlace {
  readonly entry: AcceptedEntry;
  readonly place: string;
}

/** Tells known places from new ones, and remembers which lines of the file were needed for that. */
export class Acceptance {
  private readonly used = new Map<AcceptedEntry, Set<string>>();

  constructor(private readonly entries: readonly AcceptedEntry[]) {}

  /** Where the value of a crash was innocent, chance chose its rule, and a line for another will do. */
  listKnown(sightings: readonly Sighting[]): Set<Sighting> {
    const identify = ({ check, cause, place }: Sighting): string => `${check}\n${cause}\n${place}`;
    const covered = new Set(sightings.filter((one) => this.covers(one)));
    const bugs = new Set([...covered].map(identify));
    return new Set(
      sightings.filter(
        (one) => covered.has(one) || (one.observation.isRuleInnocent && bugs.has(identify(one))),
      ),
    );
  }

  private covers(key: PlaceKey): boolean {
    let isCovered = false;
    for (const entry of this.entries.filter((candidate) => coversRule(candidate, key))) {
      for (const written of listPlaces(entry).filter((candidate) =>
        coversPlace(candidate, key.place),
      )) {
        getOrPut(this.used, entry, () => new Set()).add(written);
        isCovered = true;
      }
    }
    return isCovered;
  }

  /** The lines that covered nothing, though the run looked where they point. */
  listStale(scope: TestedScope): AcceptedPlace[] {
    return this.entries
      .filter(({ check }) => scope.ranCheck(check))
      .flatMap((entry) => listPlaces(entry).map((place) => ({ entry, place })))
      .filter(({ entry, place }) => !this.used.get(entry)?.has(place))
      .filter(({ place }) => wasTested(place, scope));
  }
}

/** What a run has looked at. What it has not may still be as wrong as it was. */
export interface TestedScope {
  ranCheck(id: string): boolean;
  /** The operations of the document, as method and path, that the run did not test in full. */
  readonly untestedRoutes: readonly string[];
  /** Whether the run set out to test every operation of the document. */
  readonly isWholeDocument: boolean;
}

function wasTested(place: string, { untestedRoutes, isWholeDocument }: TestedScope): boolean {
  if (isPattern(place)) {
    return isWholeDocument;
  }
  return !untestedRoutes.some((route) => place === route || place.startsWith(`${route}, `));
}
