import type { PatternGenerationSettings } from "../../config/example-value-settings.ts";
import { memoize } from "../../data/collections.ts";
import { isAlphanumeric } from "./char-set.ts";
import type { Pattern } from "./pattern.ts";
import { type CharPosition, clamp, PatternLayout, type PickIndex } from "./pattern-layout.ts";
import type { Term } from "./term.ts";

export interface SampleRequest {
  readonly minLength: number;
  readonly maxLength: number;
  readonly preferredLength: number;
  readonly variation: number;
}

const MOST_ATTEMPTS = 240;
const ATTEMPTS_PER_LENGTH = 6;
/** Each of these has used up the matcher's steps. */
const MOST_UNDECIDED = 4;
const MOST_CHARS = 500_000;

/**
 * The searches that found nothing. They cost the most, and a document asks for them at many places.
 */
const findFailedSearches = memoize((_: PatternGenerationSettings) =>
  memoize((_: Pattern) => new Set<string>()),
);

/** Strings that match, the plainest first. The search is bounded, and the same on every run. */
export function* samples(
  pattern: Pattern,
  request: SampleRequest,
  settings: PatternGenerationSettings,
): Iterable<string> {
  const failures = findFailedSearches(settings)(pattern);
  const key = `${request.minLength} ${request.maxLength} ${request.preferredLength} ${request.variation}`;
  if (failures.has(key)) {
    return;
  }
  let isFound = false;
  for (const text of search(pattern, request, settings)) {
    isFound = true;
    yield text;
  }
  if (!isFound) {
    failures.add(key);
  }
}

function* search(
  pattern: Pattern,
  request: SampleRequest,
  settings: PatternGenerationSettings,
): Iterable<string> {
  const { root } = pattern;
  const { minLength, maxLength, variation } = request;
  if (root === undefined || root.shortest > maxLength) {
    return;
  }
  const lowest = Math.max(minLength, root.shortest);
  const first = clamp(Math.min(request.preferredLength, root.longest), lowest, maxLength);
  const random = seededPick(variation + 1);
  let undecided = 0;
  let charsLeft = MOST_CHARS;
  for (let attempt = 0; attempt < MOST_ATTEMPTS && charsLeft > 0; attempt++) {
    const longer = Math.floor(attempt / ATTEMPTS_PER_LENGTH);
    const length = lowest + ((first - lowest + longer) % (maxLength - lowest + 1));
    charsLeft -= length;
    const drawing = { isPlain: attempt === 0, variation, random, settings };
    // Where the pattern leaves no choice, what follows the match can still vary.
    const text =
      draw(root, length, drawing) ??
      draw(root, length, { ...drawing, variation: 0 })?.concat(...variation.toString(36));
    if (text === undefined || text.length > maxLength) {
      continue;
    }
    const padding = "a".repeat(Math.max(0, minLength - text.length));
    const written = text.join("");
    const found = [written + padding, padding + written].find(
      (candidate) => pattern.match(candidate) === "yes",
    );
    if (found !== undefined) {
      yield found;
    } else if (pattern.match(written + padding) === "unknown" && ++undecided > MOST_UNDECIDED) {
      return;
    }
  }
}

interface Drawing {
  readonly isPlain: boolean;
  readonly variation: number;
  readonly random: PickIndex;
  readonly settings: PatternGenerationSettings;
}

/**
 * A plain drawing counts through the variations in its last characters, and fails once they run
 * out.
 */
function draw(
  root: Term,
  length: number,
  { isPlain, variation, random, settings }: Drawing,
): string[] | undefined {
  const layout = new PatternLayout(isPlain ? () => 0 : random);
  layout.place(root, length);
  layout.meetLookaheads(random);
  const chars = new Array<string>(layout.positions.length).fill("");
  let rest = isPlain ? variation : 0;
  for (let i = chars.length - 1; i >= 0; i--) {
    const alphabet = chooseAlphabet(layout.positions[i] as CharPosition, settings);
    if (alphabet.length === 0) {
      continue;
    }
    chars[i] = alphabet[isPlain ? rest % alphabet.length : random(alphabet.length)] as string;
    rest = Math.floor(rest / alphabet.length);
  }
  for (const [i, position] of layout.positions.entries()) {
    if (position.kind === "copy") {
      chars[i] = chars[position.sameAs] as string;
    }
  }
  return rest === 0 ? chars : undefined;
}

function chooseAlphabet(
  position: CharPosition,
  settings: PatternGenerationSettings,
): readonly string[] {
  if (position.kind === "copy") {
    return [];
  }
  const chosen = findConfiguredChars(position.set.source, settings);
  if (chosen !== undefined && position.narrowed === undefined) {
    return [...chosen];
  }
  return safest(position.narrowed ?? position.set.members());
}

function findConfiguredChars(
  source: string,
  settings: PatternGenerationSettings,
): string | undefined {
  if (source === ".") {
    return settings.anyPrintableChars;
  }
  return source === "\\s" ? settings.spaceChars : undefined;
}

const safest = memoize((members: readonly string[]): readonly string[] => {
  const plain = members.filter(isAlphanumeric);
  return plain.length > 0 ? plain : members.slice(0, 6);
});

/** A Lehmer sequence: varied, and the same for the same seed. */
function seededPick(seed: number): PickIndex {
  let state = (seed * 7919) % 2147483647 || 1;
  return (count) => {
    state = (state * 48271) % 2147483647;
    return state % count;
  };
}
