import type { PatternGenerationSettings } from "../config/example-value-settings.ts";
import { findIn } from "../data/collections.ts";
import { listKeywordValues } from "../schema/derive.ts";
import { compilePattern } from "../schema/pattern/pattern.ts";
import { type SampleRequest, samples } from "../schema/pattern/sample.ts";
import type { Schema } from "../spec/schema.ts";
import { formatExample, type Lengths } from "./format-strings.ts";

const LONGEST_PIECE = 200;

/** Strings that match one of the schema's patterns, with a length in the range. */
export function* patternStrings(
  schema: Schema,
  lengths: Lengths,
  variation: number,
  settings: PatternGenerationSettings,
): Iterable<string> {
  if (lengths.minLength > lengths.maxLength) {
    return;
  }
  const isInRange = ({ length }: string): boolean =>
    length >= lengths.minLength && length <= lengths.maxLength;
  const request = { ...lengths, preferredLength: settings.defaultMinLength, variation };
  const sources = listKeywordValues(schema, "pattern");
  if (sources.length > 1) {
    yield* joinedSamples(sources, request, settings);
  }
  const formatted = formatExample(schema.format, variation);
  for (const source of sources) {
    if (formatted !== undefined) {
      yield* spliceSample(formatted, shortestSample(source, 0, settings)).filter(isInRange);
    }
    yield* samples(compilePattern(source), request, settings);
  }
}

function shortestSample(
  source: string,
  variation: number,
  settings: PatternGenerationSettings,
): string {
  const request = { minLength: 0, maxLength: LONGEST_PIECE, preferredLength: 1, variation };
  return findIn(samples(compilePattern(source), request, settings)) ?? "";
}

/**
 * Patterns that each ask for one thing, as the rules for a password do, are all met by a sample of
 * each in a row.
 */
function joinedSamples(
  sources: readonly string[],
  request: SampleRequest,
  settings: PatternGenerationSettings,
): string[] {
  const place = (source: string): number =>
    Number(source.endsWith("$")) - Number(source.startsWith("^"));
  const [first = "", ...rest] = sources
    .toSorted((a, b) => place(a) - place(b))
    .map((source) => shortestSample(source, 0, settings));
  const length = first.length + rest.join("").length;
  const padding = (first.at(-1) ?? "a").repeat(
    Math.max(0, request.minLength - length) + request.variation,
  );
  return length + padding.length > request.maxLength ? [] : [first + padding + rest.join("")];
}

/**
 * To fit both a format and a pattern, this overwrites more and more of the text's start or end with
 * the sample.
 */
function spliceSample(text: string, sample: string): string[] {
  const cuts = Array.from({ length: text.length }, (_, i) => i);
  return cuts.flatMap((cut) => [
    sample + text.slice(cut),
    text.slice(0, text.length - cut) + sample,
  ]);
}

/** The variation as a numeral in the alphabet, padded to the length. */
export function plainString(
  alphabet: readonly string[],
  minLength: number,
  variation: number,
): string {
  const [first = "a"] = alphabet;
  if (alphabet.length < 2) {
    return first.repeat(Math.max(minLength, 1) + variation);
  }
  const digits: string[] = [];
  for (let rest = variation; rest > 0; rest = Math.floor(rest / alphabet.length)) {
    digits.unshift(alphabet[rest % alphabet.length] ?? first);
  }
  return first.repeat(Math.max(0, Math.max(minLength, 1) - digits.length)) + digits.join("");
}
