import { parse } from "@humanwhocodes/momoa";
import stripJsonComments from "strip-json-comments";
import { endOfString, tryParseJson } from "../data/json.ts";
import { isContainer, type JsonObject } from "../data/values.ts";
import { messageOf } from "../model/errors.ts";
import { describeExcess, type ParseLimits } from "./limits.ts";
import { Outline } from "./outline.ts";
import { SyntaxFault, TextFault } from "./text-fault.ts";
import type { Tree } from "./tree-builder.ts";

const [SPACE, QUOTE, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP] = [0x20, 0x22, 0x2c, 0x5b, 0x5d, 0x7b, 0x7d];
const COLON_NEXT = /\s*:/y;

/** Reads JSON, with or without comments and trailing commas. Those become spaces, so every place stays. */
export function parseJsonText(text: string, limits: ParseLimits): Tree {
  const tree = parseStrictly(text, limits) ?? parseStrictly(stripJsonComments(text, { trailingCommas: true }), limits);
  if (tree === undefined) throw faultIn(text);
  return tree;
}

/** The runtime's parser is the fastest by far, but it knows no places and drops a repeated key without a word. */
function parseStrictly(text: string, limits: ParseLimits): Tree | undefined {
  const outline = outlineOf(text, limits);
  const value = tryParseJson(text);
  if (!isContainer(value)) return undefined;
  return { value, outline, repeatedKeys: outline.size === countEntries(value) ? new Set() : outline.repeatedKeys() };
}

function outlineOf(text: string, limits: ParseLimits): Outline {
  const outline = new Outline((_, offset) => keyAt(text, offset));
  const deepest = limits.yamlNestingDepthLimit;
  let depth = 0;
  let isEntryNext = false;
  for (let offset = 0; offset < text.length; offset++) {
    const char = text.charCodeAt(offset);
    if (char <= SPACE) continue;
    if (char === CLOSE_MAP || char === CLOSE_LIST) depth--;
    else if (isEntryNext) outline.add(offset, depth);
    isEntryNext = char === COMMA || char === OPEN_MAP || char === OPEN_LIST;
    if (char === QUOTE) offset = endOfString(text, offset) - 1;
    else if (isEntryNext && char !== COMMA && ++depth > deepest) {
      throw new TextFault(describeExcess(limits, "yamlNestingDepthLimit"), offset);
    }
  }
  return outline;
}

function keyAt(text: string, offset: number): string | undefined {
  if (text.charCodeAt(offset) !== QUOTE) return undefined;
  const end = endOfString(text, offset);
  COLON_NEXT.lastIndex = end;
  return COLON_NEXT.test(text) ? JSON.parse(text.slice(offset, end)) : undefined;
}

function countEntries(holder: JsonObject | unknown[]): number {
  const values = Array.isArray(holder) ? holder : Object.values(holder);
  let count = values.length;
  for (const value of values) if (isContainer(value)) count += countEntries(value);
  return count;
}

/** Each runtime words its errors in its own way, and not all of them say where. */
function faultIn(text: string): SyntaxFault {
  try {
    parse(text, { mode: "jsonc", allowTrailingCommas: true });
  } catch (thrown) {
    const cause = messageOf(thrown).replace(/( found)?\.? \(\d+:\d+\)$/, "");
    return new SyntaxFault(`Broken JSON: ${cause}`, (thrown as { offset?: number }).offset ?? 0);
  }
  const strings = text.matchAll(/"(?:[^"\\]|\\.)*"/gs);
  const broken = [...strings].find(([string]) => tryParseJson(string) === undefined);
  return new SyntaxFault("Broken JSON: A string holds a raw line break or control character", broken?.index ?? 0);
}
