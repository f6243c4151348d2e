import { getOrPut } from "../../../data/collections.ts";
import { unicodeEscapes } from "../../../data/escapes.ts";
import { isContainer, type JsonObject } from "../../../data/values.ts";

// This prints block YAML with one value a line. The `yaml` package is many times slower, and leaves
// `on` unquoted.

/** A text that starts with two slashes would pass for JSON with a comment. */
const PLAIN = /^(?!\/\/)[A-Za-z_/](?:[\w ./{}()@+=-]*[\w./})=-])?$/;
/** YAML 1.1, YAML 1.2 or a lax reader would take these for something other than text. */
const RESERVED = /^(?:y|n|yes|no|on|off|true|false|null|e[-+]?\d+|_[\d_.]*)$/i;
const UNPRINTABLE = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
/** YAML allows no longer key before a colon. */
const LONGEST_IMPLICIT_KEY = 1000;

export function printYaml(value: unknown): string {
  return `${new YamlPrinter().print(value, "\n")}\n`;
}

class YamlPrinter {
  /** Suites repeat the same few keys and texts, so each is checked for quotes only once. */
  private readonly printedTexts = new Map<string, string>();

  /** `margin` is the line break and the indentation with which each line after the first starts. */
  print(value: unknown, margin: string): string {
    if (typeof value === "string") {
      return this.printText(value);
    }
    if (!isContainer(value)) {
      return printScalar(value);
    }
    return Array.isArray(value)
      ? this.printList(value, margin)
      : this.printMap(value as JsonObject, margin);
  }

  private printList(list: readonly unknown[], margin: string): string {
    const innerMargin = `${margin}  `;
    let text = "";
    for (const item of list) {
      if (text !== "") {
        text += margin;
      }
      text += `- ${this.print(item, innerMargin)}`;
    }
    return text || "[]";
  }

  private printMap(map: JsonObject, margin: string): string {
    const innerMargin = `${margin}  `;
    let text = "";
    for (const name of Object.keys(map)) {
      const value = map[name];
      if (value === undefined) {
        continue;
      }
      const key = this.printText(name);
      if (text !== "") {
        text += margin;
      }
      text += key.length > LONGEST_IMPLICIT_KEY ? `? ${key}${margin}` : key;
      text += `:${hasParts(value) ? innerMargin : " "}${this.print(value, innerMargin)}`;
    }
    return text || "{}";
  }

  private printText(text: string): string {
    return getOrPut(this.printedTexts, text, () => quoteIfNeeded(text));
  }
}

/** Spells out, in double-quoted text, the characters that YAML forbids or takes for line breaks. */
export function escapeUnprintable(text: string): string {
  return text.replace(UNPRINTABLE, unicodeEscapes);
}

function hasParts(value: unknown): boolean {
  if (Array.isArray(value)) {
    return value.length > 0;
  }
  if (!isContainer(value)) {
    return false;
  }
  for (const key in value) {
    if ((value as JsonObject)[key] !== undefined) {
      return true;
    }
  }
  return false;
}

function quoteIfNeeded(text: string): string {
  return PLAIN.test(text) && !RESERVED.test(text) ? text : escapeUnprintable(JSON.stringify(text));
}

function printScalar(value: unknown): string {
  if (typeof value !== "number" || Number.isSafeInteger(value)) {
    return String(value ?? null);
  }
  if (Number.isNaN(value)) {
    return ".nan";
  }
  if (!Number.isFinite(value)) {
    return value > 0 ? ".inf" : "-.inf";
  }
  // YAML 1.1 reads an exponent only after a fraction.
  return String(value).replace(/^(-?\d+)e/, "$1.0e");
}
