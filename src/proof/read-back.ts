import { groupBy } from "../data/collections.ts";
import { tryParseJson } from "../data/json.ts";
import { isContainer, type JsonObject, setOwn } from "../data/values.ts";
import type { Pair } from "../http/text.ts";
import { WireText } from "../schema/validation/wire-text.ts";

// Reads text as a tolerant server would: in every way that some framework does.

/** Undoes the escaping of a place. */
export type Decode = (text: string) => string;

const NUMBER = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i;

function listReadings(text: string): unknown[] {
  const readings: unknown[] = [text];
  const number = NUMBER.test(text) ? (tryParseJson(text) ?? Number(text)) : Number.NaN;
  if (Number.isFinite(Number(number))) {
    readings.push(number);
  }
  if (/^(true|t|yes|y|on|1)$/i.test(text)) {
    readings.push(true);
  }
  if (/^(false|f|no|n|off|0)$/i.test(text)) {
    readings.push(false);
  }
  if (text === "" || text === "null") {
    readings.push(null);
  }
  const structure = /^[[{]/.test(text) ? tryParseJson(text) : undefined;
  if (isContainer(structure)) {
    readings.push(structure);
  }
  return readings;
}

export function readText(text: string): WireText {
  return new WireText(listReadings(text));
}

/**
 * The values that came under one name. One alone is also a list of one; of several, a server may
 * take either end.
 */
export function readRepeated(texts: readonly string[]): WireText {
  const items = texts.map(readText);
  const [first] = items;
  if (first && items.length === 1) {
    return new WireText([...first.readings, items]);
  }
  const ends = [first, items.at(-1)].flatMap((item) => item?.readings ?? []);
  return new WireText([items, ...ends.filter((value) => !Array.isArray(value))]);
}

/** One text that may be a scalar, a list or an object. */
export function readDelimited(
  raw: string,
  delimiter: string,
  hasEquals: boolean,
  decode: Decode,
): WireText {
  const parts = raw === "" ? [] : raw.split(delimiter);
  const flat = (hasEquals ? parts.flatMap((part) => part.split(/=(.*)/s, 2)) : parts).map(decode);
  const object: JsonObject = {};
  for (let i = 0; i < flat.length; i += 2) {
    setOwn(object, flat[i] ?? "", readText(flat[i + 1] ?? ""));
  }
  const list = parts.map((part) => readText(decode(part)));
  return new WireText([
    ...listReadings(decode(raw)),
    list,
    ...(flat.length % 2 === 0 ? [object] : []),
  ]);
}

/** An exploded object, whose properties stand under their own names. */
export function readSpread(pairs: readonly Pair[]): JsonObject {
  const object: JsonObject = {};
  for (const [name, own] of groupBy(pairs, ([key]) => key)) {
    setOwn(object, name, readRepeated(own.map(([, text]) => text)));
  }
  return object;
}

/** Reads pairs such as `name[b][0]=1` as the one nested value that they spell. */
export function readBracketed(name: string, pairs: readonly Pair[]): unknown {
  const splitBrackets = (key: string): string[] =>
    key === name ? [] : key.slice(name.length + 1, -1).split("][");
  return nest(
    pairs.map(([key, text]) => ({ steps: splitBrackets(key), text })),
    0,
  );
}

function nest(entries: readonly { steps: string[]; text: string }[], depth: number): unknown {
  if (entries.every(({ steps }) => steps.length === depth)) {
    return readRepeated(entries.map(({ text }) => text));
  }
  const object: JsonObject = {};
  const deeper = entries.filter(({ steps }) => steps.length > depth);
  for (const [key, own] of groupBy(deeper, ({ steps }) => steps[depth] ?? "")) {
    setOwn(object, key, nest(own, depth + 1));
  }
  return Object.keys(object).every((key) => /^\d+$/.test(key))
    ? new WireText([Object.values(object), object])
    : object;
}
