import { getOrPut } from "../data/collections.ts";
import { narrowInteger } from "../data/json.ts";

const WORDS = new Map<string, unknown>([
  ...["", "~", "null", "Null", "NULL"].map((word) => [word, null] as const),
  ...["true", "True", "TRUE"].map((word) => [word, true] as const),
  ...["false", "False", "FALSE"].map((word) => [word, false] as const),
  ...[".nan", ".NaN", ".NAN"].map((word) => [word, Number.NaN] as const),
  ...[".inf", ".Inf", ".INF"].flatMap((word) => [
    [word, Infinity] as const,
    [`+${word}`, Infinity] as const,
    [`-${word}`, -Infinity] as const,
  ]),
]);
const LONGEST_WORD = 5;

const INTEGER = /^(?:[-+]?\d{1,400}|0o[0-7]{1,400}|0x[\da-fA-F]{1,400})$/;
const DECIMAL = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;

/** The number that a text spells, if it does. Integers are exact. */
export function numberIn(text: string): number | bigint | undefined {
  if (INTEGER.test(text)) {
    return narrowInteger(BigInt(text));
  }
  return DECIMAL.test(text) ? Number(text) : undefined;
}

/** The truth value that a text spells, in the words of JSON or of YAML 1.1. */
export function booleanIn(text: string): boolean | undefined {
  if (/^(true|yes|on)$/i.test(text)) {
    return true;
  }
  return /^(false|no|off)$/i.test(text) ? false : undefined;
}

/** The value of unquoted text by the core schema of YAML 1.2, in which dates and `on` stay text. */
export function parsePlainScalar(text: string): unknown {
  if (text.length <= LONGEST_WORD && WORDS.has(text)) {
    return WORDS.get(text);
  }
  // Digits, signs and the decimal point all sort before the colon.
  const mayBeNumber = text < ":";
  return mayBeNumber ? (numberIn(text) ?? text) : text;
}

const spellings = new WeakMap<object, Map<string, string>>();

export function rememberSpelling(holder: object, key: string, written: string): void {
  getOrPut(spellings, holder, () => new Map()).set(key, written);
}

/**
 * A parsed number or boolean as its author wrote it, for where text was meant: `007` and `1.10`,
 * not `7` and `1.1`.
 */
export function findSpelling(holder: object, key: string | number): string {
  return (
    spellings.get(holder)?.get(String(key)) ?? String((holder as Record<string, unknown>)[key])
  );
}
