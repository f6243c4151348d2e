import { closest, distance } from "fastest-levenshtein";

/** ` Did you mean "x"?` for the known name that is near or starts so, or nothing. */
export function didYouMean(name: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  const lowered = known.map((candidate) => candidate.toLowerCase());
  const nearest = closest(name.toLowerCase(), lowered);
  const isNear = distance(name.toLowerCase(), nearest) <= Math.max(2, nearest.length / 3);
  const meant = isNear
    ? nearest
    : name.length > 5 && lowered.find((candidate) => candidate.startsWith(name.toLowerCase()));
  return meant ? ` Did you mean "${known[lowered.indexOf(meant)]}"?` : "";
}

/** Like `didYouMean`, for a short list: where no name is near, it gives them all. */
export function nearestOrAll(name: string, known: readonly string[]): string {
  return didYouMean(name, known) || ` There are: ${known.join(", ")}.`;
}
