import type { PatternGenerationSettings } from "../config/example-value-settings.ts";
import { everyValueOf } from "../schema/derive.ts";
import { patternOf } from "../schema/pattern/pattern.ts";
import { samples } from "../schema/pattern/sample.ts";
import type { Schema } from "../spec/schema.ts";

export interface Lengths {
  readonly minLength: number;
  readonly maxLength: number;
}

interface Shape {
  readonly formats: readonly string[];
  example(variation: number): string;
  /** A string of the format that has this length or is a little longer, as far as the format allows. */
  stretched?(length: number): string;
}

const filler = (length: number, char = "a"): string => char.repeat(Math.max(1, length));
const twoDigits = (value: number): string => String(Math.floor(value) % 60).padStart(2, "0");
const fraction = (length: number): string => (length <= 0 ? "" : `.${filler(length - 1, "0")}`);

/** A label holds 63 characters at most. */
function hostOfLength(length: number): string {
  const suffix = length >= 14 ? ".example.com" : ".io";
  return filler(length - suffix.length).replace(/(a{59})a(?=a)/g, "$1.") + suffix;
}

function emailOfLength(length: number): string {
  const local = filler(Math.min(64, length - (length >= 13 ? 12 : 5)));
  const hostLength = length - local.length - 1;
  return `${local}@${hostLength === 11 ? "example.com" : hostOfLength(hostLength)}`;
}

const SHAPES: readonly Shape[] = [
  {
    formats: ["uri", "url", "iri", "uri-reference", "iri-reference", "uri-template"],
    example: (n) => `https://example.com/${n === 0 ? "" : n}`,
    stretched: (length) =>
      length > 20 ? `https://example.com/${filler(length - 20)}` : `http://${filler(length - 7)}`,
  },
  { formats: ["email", "idn-email"], example: (n) => `a${n}@example.com`, stretched: emailOfLength },
  { formats: ["hostname", "idn-hostname"], example: (n) => `host${n}.example.com`, stretched: hostOfLength },
  { formats: ["ipv4"], example: (n) => `192.0.${2 + Math.floor(n / 254)}.${1 + (n % 254)}` },
  { formats: ["ipv6"], example: (n) => `2001:db8::${(n + 1).toString(16)}` },
  {
    formats: ["time"],
    example: (n) => `17:${twoDigits(32 + n / 60)}:${twoDigits(28 + n)}Z`,
    stretched: (length) => `17:32:28${fraction(length - 9)}Z`,
  },
  {
    formats: ["date-time"],
    example: (n) => `2025-05-05T17:${twoDigits(32 + n / 60)}:${twoDigits(28 + n)}.000Z`,
    stretched: (length) => `2025-05-05T17:32:28${fraction(length - 20)}Z`,
  },
  { formats: ["duration"], example: (n) => `P${n + 1}D`, stretched: (length) => `P${filler(length - 2, "1")}D` },
  {
    formats: ["byte"],
    example: (n) => btoa(`a${String(n).padStart(2, "0")}`),
    stretched: (length) => "YWFh".repeat(Math.ceil(length / 4)),
  },
  { formats: ["json-pointer"], example: (n) => `/a${n}`, stretched: (length) => `/${filler(length - 1)}` },
  { formats: ["relative-json-pointer", "int32", "int64", "uint32", "uint64", "decimal"], example: (n) => `${n + 1}` },
];

const SHAPE_OF_FORMAT = new Map(SHAPES.flatMap((shape) => shape.formats.map((format) => [format, shape] as const)));

export function formatExample(format: string | undefined, variation: number): string | undefined {
  return SHAPE_OF_FORMAT.get(format ?? "")?.example(variation);
}

/** Strings of a format, with a length in the range. */
export function formatStrings(format: string | undefined, lengths: Lengths, variation: number): string[] {
  const shape = SHAPE_OF_FORMAT.get(format ?? "");
  if (shape === undefined) return [];
  const { minLength, maxLength } = lengths;
  const example = shape.example(variation);
  const nearest = example.length > maxLength ? maxLength - variation : minLength + variation;
  return [example, shape.stretched?.(nearest), shape.stretched?.(minLength)].filter(
    (text): text is string => text !== undefined && text.length >= minLength && text.length <= maxLength,
  );
}

/** Strings that match one of the schema's patterns, with a length in the range. */
export function* patternStrings(
  schema: Schema,
  lengths: Lengths,
  variation: number,
  settings: PatternGenerationSettings,
): Iterable<string> {
  if (lengths.minLength > lengths.maxLength) return;
  const request = { ...lengths, preferredLength: settings.defaultMinLength, variation };
  for (const source of everyValueOf(schema, "pattern")) yield* samples(patternOf(source), request, settings);
}

/** The variation as a numeral in the alphabet, padded to the length. */
export function plainString(alphabet: readonly string[], minLength: number, variation: number): string {
  const [first = "a"] = alphabet;
  if (alphabet.length < 2) return first.repeat(Math.max(minLength, 1) + variation);
  const digits: string[] = [];
  for (let rest = variation; rest > 0; rest = Math.floor(rest / alphabet.length)) {
    digits.unshift(alphabet[rest % alphabet.length] ?? first);
  }
  return first.repeat(Math.max(0, Math.max(minLength, 1) - digits.length)) + digits.join("");
}
