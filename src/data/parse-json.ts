import { printParseErrorCode, visit } from "jsonc-parser";
import { endOfString, tryParseJson } from "./json.ts";
import type { ParseLimits } from "./limits.ts";
import { Outline } from "./outline.ts";
import { SyntaxFault } from "./text-fault.ts";
import { type Tree, TreeBuilder } from "./tree-builder.ts";
import { isContainer, type JsonObject } from "./values.ts";

const [SPACE, QUOTE, COMMA, OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP] = [0x20, 0x22, 0x2c, 0x5b, 0x5d, 0x7b, 0x7d];
const COLON_NEXT = /\s*:/y;

/** Reads JSON, with or without comments and trailing commas. */
export function parseJsonText(text: string, limits: ParseLimits): Tree {
  return parseStrictly(text, limits) ?? parseTolerantly(text, limits);
}

/** The runtime's parser is the fastest by far, but it knows no places and drops a repeated key without a word. */
function parseStrictly(text: string, limits: ParseLimits): Tree | undefined {
  const outline = outlineOf(text, limits.yamlNestingDepthLimit);
  const value = outline && tryParseJson(text);
  return isContainer(value) && outline?.size === countEntries(value)
    ? { value, outline, repeatedKeys: new Set() }
    : undefined;
}

/** Nothing, if the text nests deeper than `deepest`. */
function outlineOf(text: string, deepest: number): Outline | undefined {
  const outline = new Outline((_, offset) => keyAt(text, offset));
  let depth = 0;
  let isEntryNext = false;
  for (let offset = 0; offset < text.length; offset++) {
    const char = text.charCodeAt(offset);
    if (char <= SPACE) continue;
    if (char === CLOSE_MAP || char === CLOSE_LIST) depth--;
    else if (isEntryNext) outline.add(offset, depth);
    isEntryNext = char === COMMA || char === OPEN_MAP || char === OPEN_LIST;
    if (char === QUOTE) offset = endOfString(text, offset) - 1;
    else if (isEntryNext && char !== COMMA && ++depth > deepest) return undefined;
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

function parseTolerantly(text: string, limits: ParseLimits): Tree {
  const builder = new TreeBuilder(limits);
  visit(
    text,
    {
      onObjectBegin: (offset) => builder.open({}, offset),
      onArrayBegin: (offset) => builder.open([], offset),
      onObjectEnd: () => builder.close(),
      onArrayEnd: () => builder.close(),
      onObjectProperty: (key, offset) => builder.scalar(key, false, offset),
      onLiteralValue(value: unknown, offset, length) {
        if (typeof value === "string") builder.scalar(value, false, offset);
        else builder.scalar(text.slice(offset, offset + length), true, offset);
      },
      onError(code, offset) {
        const cause = printParseErrorCode(code).replace(/\B(?=[A-Z])/g, " ");
        throw new SyntaxFault(`Broken JSON: ${cause.toLowerCase()}`, offset);
      },
    },
    { allowTrailingComma: true },
  );
  return builder;
}
