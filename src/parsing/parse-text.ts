import { pointerSteps } from "../data/pointer.ts";
import { InputError } from "../model/errors.ts";
import { DEFAULT_LIMITS, type ParseLimits } from "./limits.ts";
import { describePosition, type Position, positionsIn } from "./lines.ts";
import { parseJsonText } from "./parse-json.ts";
import { parseYaml } from "./parse-yaml.ts";
import { SyntaxFault, TextFault } from "./text-fault.ts";
import type { Tree } from "./tree-builder.ts";

const NEARBY = 100;

/** What pasting leaves behind, which a parser reports as something else. */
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
  locate(pointer: string): Position;
}

/** Reads JSON or YAML 1.2, whichever the text is. `source` names it in messages. */
export function parseText(text: string, source: string, warn?: (message: string) => void): unknown {
  const { value, warnings, locate } = parseWithPlaces(text, source, DEFAULT_LIMITS);
  for (const { message, pointer } of warnings) warn?.(`${describePosition(source, locate(pointer))}: ${message}`);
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
    return { value, warnings, locate: (pointer) => positionAt(outline.offsetOf(pointerSteps(pointer))) };
  } catch (thrown) {
    if (thrown instanceof RangeError) throw new InputError(`${source}: The text nests too deeply to be read.`);
    if (!(thrown instanceof TextFault)) throw thrown;
    const position = positionAt(thrown.offset);
    const near = text.slice(Math.max(0, thrown.offset - NEARBY), thrown.offset + NEARBY);
    const hint = thrown instanceof SyntaxFault ? (HINTS.find(([sign]) => sign.test(near))?.[1] ?? "") : "";
    throw new InputError(`${describePosition(source, position)}: ${thrown.message}.${hint}`);
  }
}

export function startsAsJson(text: string): boolean {
  return /^\s*([[{]|\/[/*])/.test(text);
}

export function withLineFeeds(text: string): string {
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

function parseTree(text: string, source: string, limits: ParseLimits): Tree {
  if (!startsAsJson(text)) return parseYaml(text, limits);
  try {
    return parseJsonText(text, limits);
  } catch (thrown) {
    // YAML would read many a typing error in JSON as some other value.
    const isMeantAsJson = /\.jsonc?$/i.test(source) || /^\s*(\/|[[{\s]*")/.test(text.slice(0, 1000));
    if (!(thrown instanceof SyntaxFault) || (isMeantAsJson && !/\.ya?ml$/i.test(source))) throw thrown;
    return parseYaml(text, limits);
  }
}
