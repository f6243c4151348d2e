import { parse } from "@humanwhocodes/momoa";
import stripJsonComments from "strip-json-comments";
import { endOfString, tryParseJson } from "../data/json.ts";
import { isContainer, type JsonObject } from "../data/values.ts";
import { describeError } from "../model/errors.ts";
import { describeExcess, type ParseLimits } from "./limits.ts";
import { toOneByteJson } from "./one-byte-json.ts";
import { Outline } from "./outline.ts";
import { GrammarError, ParseError } from "./parse-error.ts";
import type { Tree } from "./tree-builder.ts";

const SPACE = 0x20;
const QUOTE = 0x22;
const COMMA = 0x2c;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN_MAP = 0x7b;
const CLOSE_MAP = 0x7d;
const COLON_NEXT = /\s*:/y;

/**
 * Reads JSON, with or without comments and trailing commas. Those become spaces, so every place
 * stays.
 */
export function parseJsonText(text: string, limits: ParseLimits): Tree {
  const tree =
    parseStrictly(text, limits) ??
    parseStrictly(stripJsonComments(text, { trailingCommas: true }), limits);
  if (tree === undefined) {
    throw findSyntaxError(text);
  }
  return tree;
}

/**
 * The runtime's parser is the fastest by far, but it knows no places and drops a repeated key
 * without a word.
 */
function parseStrictly(text: string, limits: ParseLimits): Tree | undefined {
  const outline = buildOutline(text, limits);
  const value = tryParseJson(toOneByteJson(text));
  if (!isContainer(value)) {
    return undefined;
  }
  // The text has more entries than the value only where a key is repeated.
  const hasRepeatedKeys = outline.size !== countEntries(value);
  return { value, outline, repeatedKeys: hasRepeatedKeys ? outline.findRepeatedKeys() : new Set() };
}

function buildOutline(text: string, limits: ParseLimits): Outline {
  const outline = new Outline((_, offset) => readKeyAt(text, offset));
  const deepest = limits.yamlNestingDepthLimit;
  let depth = 0;
  let isEntryNext = false;
  for (let offset = 0; offset < text.length; offset++) {
    const char = text.charCodeAt(offset);
    if (char <= SPACE) {
      continue;
    }
    if (isClosing(char)) {
      depth--;
    } else if (isEntryNext) {
      outline.add(offset, depth);
    }
    const opens = char === OPEN_MAP || char === OPEN_LIST;
    isEntryNext = opens || char === COMMA;
    if (opens) {
      depth++;
    }
    if (depth > deepest) {
      throw new ParseError(describeExcess(limits, "yamlNestingDepthLimit"), offset);
    }
    if (char === QUOTE) {
      offset = endOfString(text, offset) - 1;
    }
  }
  return outline;
}

function isClosing(char: number): boolean {
  return char === CLOSE_MAP || char === CLOSE_LIST;
}

function readKeyAt(text: string, offset: number): string | undefined {
  if (text.charCodeAt(offset) !== QUOTE) {
    return undefined;
  }
  const end = endOfString(text, offset);
  COLON_NEXT.lastIndex = end;
  return COLON_NEXT.test(text) ? JSON.parse(text.slice(offset, end)) : undefined;
}

function countEntries(holder: JsonObject | unknown[]): number {
  const values = Array.isArray(holder) ? holder : Object.values(holder);
  let count = values.length;
  for (const value of values) {
    if (isContainer(value)) {
      count += countEntries(value);
    }
  }
  return count;
}

/** Each runtime words its errors in its own way, and not all of them say where. */
function findSyntaxError(text: string): GrammarError {
  try {
    parse(text, { mode: "jsonc", allowTrailingCommas: true });
  } catch (thrown) {
    const cause = describeError(thrown).replace(/( found)?\.? \(\d+:\d+\)$/, "");
    return new GrammarError(`Broken JSON: ${cause}`, (thrown as { offset?: number }).offset ?? 0);
  }
  const strings = text.matchAll(/"(?:[^"\\]|\\.)*"/gs);
  const broken = [...strings].find(([string]) => tryParseJson(string) === undefined);
  return new GrammarError(
    "Broken JSON: A string holds a raw line break or control character",
    broken?.index ?? 0,
  );
}
