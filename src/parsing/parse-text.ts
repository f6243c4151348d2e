import { pointerSteps } from "../data/pointer.ts";
import { InputError } from "../model/errors.ts";
import { DEFAULT_LIMITS, type ParseLimits } from "./limits.ts";
import { describePosition, positionsIn, type TextPosition } from "./lines.ts";
import { GrammarError, ParseError } from "./parse-error.ts";
import { parseJsonText } from "./parse-json.ts";
import { parseYaml } from "./parse-yaml.ts";
import type { Tree } from "./tree-builder.ts";

const NEARBY = 100;

/** Pasting leaves these marks behind, and a parser's own message about them would mislead. */
const HINTS: readonly [RegExp, string][] = [
  [/^```/m, " A Markdown fence stands near here."],
  [/^(<{7}|>{7})/m, " The marks of a merge conflict stand near here."],
  [/\u00a0/, " A no-break space, which does not count as a space, stands near here."],
];

/** The content of a text, with the places of its parts. */
export interface ParsedText {
  readonly value: unknown;
  readonly warnings: readonly { readonly message: string; readonly pointer: string }[];
  /** Where the part under a pointer is written, or else the nearest part that holds it. */
  locate(pointer: string): TextPosition;
}

/** Reads JSON or YAML 1.2, whichever the text is. `source` names it in messages. */
export function parseText(text: string, source: string, warn?: (message: string) => void): unknown {
  const { value, warnings, locate } = parseWithPlaces(text, source, DEFAULT_LIMITS);
  for (const { message, pointer } of warnings) {
    warn?.(`${describePosition(source, locate(pointer))}: ${message}`);
  }
  return value;
}

export function parseWithPlaces(saved: string, source: string, limits: ParseLimits): ParsedText {
  const text = withLineFeeds(saved.replace(/^\uFEFF+/, ""));
  const positionAt = positionsIn(text);
  try {
    const { value, outline, repeatedKeys } = parseTree(text, source, limits);
    const warnings = [...repeatedKeys].map((pointer) => ({
      message: `The key "${pointerSteps(pointer).at(-1)}" is repeated, and only its last value is read.`,
      pointer,
    }));
    return {
      value,
      warnings,
      locate: (pointer) => positionAt(outline.findOffset(pointerSteps(pointer))),
    };
  } catch (thrown) {
    if (thrown instanceof RangeError) {
      throw new InputError(`${source}: The text nests too deeply to be read.`);
    }
    if (!(thrown instanceof ParseError)) {
      throw thrown;
    }
    const place = describePosition(source, positionAt(thrown.offset));
    throw new InputError(`${place}: ${thrown.message}.${findHint(text, thrown)}`);
  }
}

function findHint(text: string, error: ParseError): string {
  if (!(error instanceof GrammarError)) {
    return "";
  }
  const nearbyText = text.slice(Math.max(0, error.offset - NEARBY), error.offset + NEARBY);
  const [, hint = ""] = HINTS.find(([sign]) => sign.test(nearbyText)) ?? [];
  return hint;
}

export function startsAsJson(text: string): boolean {
  return /^\s*([[{]|\/[/*])/.test(text);
}

export function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

function parseTree(text: string, source: string, limits: ParseLimits): Tree {
  if (!startsAsJson(text)) {
    return parseYaml(text, limits);
  }
  try {
    return parseJsonText(text, limits);
  } catch (thrown) {
    // YAML would read many a typing error in JSON as some other value.
    if (!(thrown instanceof GrammarError) || isMeantAsJson(text, source)) {
      throw thrown;
    }
    return parseYaml(text, limits);
  }
}

function isMeantAsJson(text: string, source: string): boolean {
  if (/\.ya?ml$/i.test(source)) {
    return false;
  }
  const startsWithCommentOrQuotedKey = /^\s*(\/|[[{\s]*")/.test(text.slice(0, 1000));
  return /\.jsonc?$/i.test(source) || startsWithCommentOrQuotedKey;
}
