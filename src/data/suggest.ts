import { closest, distance } from "fastest-levenshtein";

/** A shorter word is the start of too many names to be taken for one of them. */
const SHORTEST_PREFIX = 6;
/** Two edits turn a shorter word into too many others. */
const SHORTEST_WORD_WITH_TWO_TYPOS = 5;

/**
 * ` Did you mean "x"?` for a known name that is similar to this one or starts with it. Otherwise it
 * is empty.
 */
export function didYouMean(name: string, known: readonly string[]): string {
  const lowerCaseNames = known.map((candidate) => candidate.toLowerCase());
  const similar = findSimilar(name.toLowerCase(), lowerCaseNames);
  return similar ? ` Did you mean "${known[lowerCaseNames.indexOf(similar)]}"?` : "";
}

/** Like `didYouMean`, for a short list: where no name is similar, it gives them all. */
export function nearestOrAll(name: string, known: readonly string[]): string {
  return didYouMean(name, known) || ` There are: ${known.join(", ")}.`;
}

/**
 * Whether a name differs from a known one by no more than letter case, `-`, `_` and a typo or two.
 */
export function isMisspelling(name: string, known: string): boolean {
  const normalise = (text: string): string => text.toLowerCase().replace(/[-_]/g, "");
  const allowedTypos = known.length < SHORTEST_WORD_WITH_TWO_TYPOS ? 1 : 2;
  return distance(normalise(name), normalise(known)) <= allowedTypos;
}

function findSimilar(name: string, known: readonly string[]): string | undefined {
  if (known.length === 0) {
    return undefined;
  }
  const nearest = closest(name, known);
  if (distance(name, nearest) <= Math.max(2, nearest.length / 3)) {
    return nearest;
  }
  if (name.length < SHORTEST_PREFIX) {
    return undefined;
  }
  return known.find((candidate) => candidate.startsWith(name));
}
