import { existsSync } from "node:fs";
import * as v from "valibot";
import { nonEmptyText, section, text } from "../config/fields.ts";
import { parseOptions } from "../config/parse-options.ts";
import { UsageError } from "../model/errors.ts";
import { parseText } from "../parsing/parse-text.ts";
import { readText } from "../parsing/read-text.ts";
import { namesId } from "../rules/rule-ids.ts";

const EVERYWHERE = "everywhere";

const entrySchema = section({
  check: nonEmptyText,
  rule: v.optional(nonEmptyText),
  title: v.nullish(text),
  reason: v.nullish(text),
  places: v.union(
    [v.literal(EVERYWHERE), v.array(nonEmptyText)],
    `a list of places, or the word ${EVERYWHERE}`,
  ),
});

const fileSchema = section({ accepted: v.nullable(v.array(entrySchema, "a list")) });

/** Known places of one check. Without a rule, it stands for all the check's rules. */
export type AcceptedEntry = v.InferOutput<typeof entrySchema>;

export interface AcceptedFile {
  readonly path: string;
  /** Empty where there is no file yet. */
  readonly text: string;
  readonly entries: readonly AcceptedEntry[];
}

/** What an entry is compared with. */
export interface PlaceKey {
  readonly check: string;
  readonly rule: string;
  readonly place: string;
}

/** It is read before the run, so that a broken file costs no run and is never overwritten. */
export function readAcceptedFile(path: string, mayBeMissing: boolean): AcceptedFile {
  if (!existsSync(path)) {
    if (mayBeMissing) {
      return { path, text: "", entries: [] };
    }
    throw new UsageError(`Cannot read ${path}: there is no such file. --accept-all writes it.`);
  }
  const content = readText(path);
  const hasOnlyComments = /^\s*$/.test(content.replace(/^\s*#.*/gm, ""));
  const parsed = hasOnlyComments ? { accepted: [] } : parseText(content, path, refuse);
  return { path, text: content, entries: parseOptions(fileSchema, parsed, path).accepted ?? [] };
}

/**
 * The parser only warns of a repeated key, but a rewrite would lose what stands under the first
 * one.
 */
function refuse(warning: string): never {
  throw new UsageError(warning.replace(/, and only its last value is read/, ""));
}

export function listPlaces({ places }: AcceptedEntry): readonly string[] {
  return places === EVERYWHERE ? [EVERYWHERE] : places;
}

/** Whether the user wrote it to stand for several places. */
export function isPattern(written: string): boolean {
  return written === EVERYWHERE || written.includes("*");
}

export function coversRule(entry: AcceptedEntry, { check, rule }: PlaceKey): boolean {
  return entry.check === check && (entry.rule === undefined || namesId(rule, entry.rule));
}

/** A `*` stands for any text. */
export function coversPlace(written: string, place: string): boolean {
  if (written === EVERYWHERE || written === place) {
    return true;
  }
  if (!written.includes("*")) {
    return false;
  }
  const [first = "", ...pieces] = written.split("*");
  const last = pieces.pop() ?? "";
  if (!place.startsWith(first)) {
    return false;
  }
  let position = first.length;
  for (const piece of pieces) {
    const found = place.indexOf(piece, position);
    if (found < 0) {
      return false;
    }
    position = found + piece.length;
  }
  return place.slice(position).endsWith(last);
}
