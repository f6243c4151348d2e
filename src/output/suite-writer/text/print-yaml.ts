import { getOrPut } from "../../../data/collections.ts";
import { unicodeEscapes } from "../../../data/escapes.ts";
import { isContainer, type JsonObject } from "../../../data/values.ts";

// Block YAML, one line a value. The `yaml` package is many times slower, and leaves `on` unquoted.

/** A text that starts with two slashes would pass for JSON with a comment. */
const PLAIN = /^(?!\/\/)[A-Za-z_/](?:[\w ./{}()@+=-]*[\w./})=-])?$/;
/** What YAML 1.1 or 1.2, or a lax reader of either, takes for something other than text. */
const RESERVED = /^(?:y|n|yes|no|on|off|true|false|null|e[-+]?\d+|_[\d_.]*)$/i;
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
/** YAML allows no longer key before a colon. */
const LONGEST_IMPLICIT_KEY = 1000;

export function printYaml(value: unknown): string {
  const known = new Map<string, string>();
  const printText = (text: string): string => getOrPut(known, text, () => quotedIfNeeded(text));

  /** The lines of a value, the first without its margin. */
  function print(item: unknown, margin: string): string {
    if (typeof item === "string") return printText(item);
    if (!isContainer(item)) return printScalar(item);
    const inner = `${margin}  `;
    let lines = "";
    if (Array.isArray(item)) {
      for (const element of item) lines += `${lines && margin}- ${print(element, inner)}`;
      return lines || "[]";
    }
    for (const name of Object.keys(item)) {
      const child = item[name];
      if (child === undefined) continue;
      const key = printText(name);
      const label = key.length > LONGEST_IMPLICIT_KEY ? `? ${key}${margin}` : key;
      lines += `${lines && margin}${label}:${hasParts(child) ? inner : " "}${print(child, inner)}`;
    }
    return lines || "{}";
  }

  return `${print(value, "\n")}\n`;
}

/** Spells out, in double-quoted text, the characters that YAML forbids or takes for line breaks. */
export function escapeUnprintable(text: string): string {
  return text.replace(UNPRINTABLE, unicodeEscapes);
}

function hasParts(value: unknown): boolean {
  if (Array.isArray(value)) return value.length > 0;
  if (isContainer(value)) for (const key in value) if ((value as JsonObject)[key] !== undefined) return true;
  return false;
}

function quotedIfNeeded(text: string): string {
  return PLAIN.test(text) && !RESERVED.test(text) ? text : escapeUnprintable(JSON.stringify(text));
}

function printScalar(value: unknown): string {
  if (typeof value !== "number" || Number.isSafeInteger(value)) return String(value ?? null);
  if (Number.isNaN(value)) return ".nan";
  if (!Number.isFinite(value)) return value > 0 ? ".inf" : "-.inf";
  // YAML 1.1 reads an exponent only after a fraction.
  return String(value).replace(/^(-?\d+)e/, "$1.0e");
}
