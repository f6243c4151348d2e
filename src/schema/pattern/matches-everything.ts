import type { Term } from "./term.ts";

/**
 * Whether it is certain that a pattern matches every string. A pattern may match anywhere in a
 * string, so `^[a-z]*` does: it matches the empty text at the start.
 */
export function matchesEverything(root: Term): boolean {
  return (
    matchesEmptyAt("start", root) ||
    matchesEmptyAt("end", root) ||
    isAnchoredRunOfAnyCharacter(root)
  );
}

function matchesEmptyAt(edge: "start" | "end", term: Term): boolean {
  switch (term.kind) {
    case "sequence":
      return term.terms.every((part) => matchesEmptyAt(edge, part));
    case "choice":
      return term.terms.some((part) => matchesEmptyAt(edge, part));
    case "repeat":
      return term.min === 0 || matchesEmptyAt(edge, term.term);
    case "capture":
      return matchesEmptyAt(edge, term.term);
    default:
      return term.kind === edge;
  }
}

function isAnchoredRunOfAnyCharacter(root: Term): boolean {
  if (root.kind !== "sequence" || root.terms.length !== 3) {
    return false;
  }
  const [start, run, end] = root.terms;
  if (start?.kind !== "start" || run?.kind !== "repeat" || end?.kind !== "end") {
    return false;
  }
  return (
    run.min === 0 &&
    run.max === Infinity &&
    run.term.kind === "char" &&
    holdsEveryCharacter(run.term.set.source)
  );
}

/** Whether a character class has an escape together with its opposite, as `[\s\S]` has. */
function holdsEveryCharacter(source: string): boolean {
  const escapes = new Set(source.match(/\\./g));
  const hasBoth = (letter: string): boolean =>
    escapes.has(`\\${letter}`) && escapes.has(`\\${letter.toUpperCase()}`);
  return !source.startsWith("[^") && ["s", "d", "w"].some(hasBoth);
}
