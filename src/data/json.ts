import { isContainer, type JsonObject, setOwn } from "./values.ts";

/**
 * Stands before the digits of a big integer while it passes through the runtime's JSON as a string.
 */
const MARK = "\u0000\u0001bigint";
const QUOTED_MARK = JSON.stringify(MARK).slice(0, -1);
const MARKED_INTEGER = new RegExp(`${QUOTED_MARK.replaceAll("\\", "\\\\")}(-?\\d+)"`, "g");
/**
 * Longer integers are left to become infinite: a bigint of any length would take time without
 * bound.
 */
const MOST_DIGITS = 400;

/** `JSON.parse`, but integers past 2^53 become bigints. */
export function parseJson(text: string): unknown {
  const marked = markBigIntegers(text);
  return marked === undefined ? JSON.parse(text) : reviveBigIntegers(JSON.parse(marked));
}

/** The parsed value, or `undefined` where the text is not JSON. */
export function tryParseJson(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

/** `JSON.stringify`, but bigints are written as exact numbers. */
export function stringifyJson(value: unknown, indent?: string): string {
  try {
    return JSON.stringify(value, null, indent);
  } catch {
    const mark = (_: string, item: unknown): unknown =>
      typeof item === "bigint" ? MARK + item : item;
    return JSON.stringify(value, mark, indent).replace(MARKED_INTEGER, "$1");
  }
}

/** A number where that is exact, else the bigint. */
export function narrowInteger(value: bigint): number | bigint {
  const rounded = Number(value);
  return Number.isSafeInteger(rounded) ? rounded : value;
}

/** The text with each big integer as a marked string, or `undefined` where it has none. */
function markBigIntegers(text: string): string | undefined {
  const pieces: string[] = [];
  let copied = 0;
  let scannedTo = 0;
  for (const { 0: digits, index } of text.matchAll(/\d{16,}/g)) {
    scannedTo = skipStrings(text, scannedTo, index);
    const isInString = scannedTo > index;
    const start = text[index - 1] === "-" ? index - 1 : index;
    const end = index + digits.length;
    const neighbours = (text[start - 1] ?? "") + (text[end] ?? "");
    if (isInString || /[.eE]/.test(neighbours)) {
      continue;
    }
    if (digits.length > MOST_DIGITS || Number.isSafeInteger(Number(digits))) {
      continue;
    }
    pieces.push(text.slice(copied, start), QUOTED_MARK, text.slice(start, end), '"');
    copied = end;
  }
  return copied === 0 ? undefined : pieces.join("") + text.slice(copied);
}

/**
 * Steps over every string that opens before `limit`. The result is past `limit` if that is inside
 * one.
 */
function skipStrings(text: string, from: number, limit: number): number {
  let position = from;
  while (position < limit) {
    const open = text.indexOf('"', position);
    if (open < 0 || open >= limit) {
      return limit;
    }
    position = endOfString(text, open);
  }
  return position;
}

/** The offset after the JSON string that opens at `open`. */
export function endOfString(text: string, open: number): number {
  let close = text.indexOf('"', open + 1);
  while (close > 0 && isEscaped(text, close)) {
    close = text.indexOf('"', close + 1);
  }
  return close < 0 ? text.length : close + 1;
}

function isEscaped(text: string, index: number): boolean {
  let backslashes = 0;
  while (text[index - 1 - backslashes] === "\\") {
    backslashes++;
  }
  return backslashes % 2 === 1;
}

function reviveBigIntegers(root: unknown): unknown {
  const holder: JsonObject = { root };
  const pending = [holder];
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const key of Object.keys(node)) {
      const value = node[key];
      if (isContainer(value)) {
        pending.push(value as JsonObject);
      } else if (typeof value === "string" && value.startsWith(MARK)) {
        setOwn(node, key, BigInt(value.slice(MARK.length)));
      }
    }
  }
  return holder.root;
}
