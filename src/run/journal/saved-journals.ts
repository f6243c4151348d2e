import { createHash } from "node:crypto";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import * as v from "valibot";
import { tryParseJson } from "../../data/json.ts";
import { asList, isObject } from "../../data/values.ts";
import { describeError, UsageError } from "../../model/errors.ts";
import { NAME } from "../../model/product.ts";
import type { Warn } from "../../model/report.ts";
import { readText } from "../../parsing/read-text.ts";
import type { LastingEntry, Started } from "./entries.ts";
import { JOURNAL_VERSION, OWNERSHIP_EVIDENCE } from "./entries.ts";
import type { Liveness } from "./liveness.ts";
import { readLiveness } from "./liveness.ts";

/** The journal of an earlier run. */
export interface SavedJournal {
  readonly path: string;
  readonly started: Started;
  readonly entries: readonly LastingEntry[];
  readonly liveness: Liveness;
}

const texts = v.array(v.string());
const numbers = v.array(v.number());
const address = v.object({ resource: v.string(), keys: texts });

const startedSchema = v.object({
  kind: v.literal("started"),
  version: v.number(),
  mark: v.pipe(v.string(), v.regex(/^tg[a-z]{6}$/)),
  baseUrl: v.string(),
  startedAt: v.string(),
  host: v.string(),
  pid: v.number(),
});

const entrySchema: v.GenericSchema<unknown, LastingEntry> = v.variant("kind", [
  v.object({
    kind: v.literal("intended"),
    write: v.number(),
    route: v.string(),
    marks: texts,
    changes: v.optional(v.number()),
    endangers: v.optional(numbers),
    adds: v.optional(
      v.object({
        resource: v.string(),
        parentKeys: texts,
        keys: v.optional(texts),
        parent: v.optional(v.number()),
        body: v.optional(v.string()),
        listed: v.optional(v.string()),
      }),
    ),
  }),
  v.object({ kind: v.literal("answered"), write: v.number(), status: v.nullable(v.number()) }),
  v.object({
    kind: v.literal("owned"),
    item: v.number(),
    address,
    noun: v.string(),
    evidence: v.picklist(OWNERSHIP_EVIDENCE),
    write: v.optional(v.number()),
    marks: texts,
    showsMark: v.optional(v.boolean()),
    moments: v.optional(texts),
    names: texts,
    parent: v.optional(v.number()),
    sources: numbers,
  }),
  v.object({ kind: v.literal("aliased"), item: v.number(), address }),
  v.object({ kind: v.literal("gone"), item: v.number(), isConfirmed: v.boolean() }),
  v.object({ kind: v.literal("claimed"), write: v.number(), key: v.string() }),
  v.object({ kind: v.literal("settled"), write: v.number() }),
]);

/** Throws where the system names no home. */
function findStateFolder(): string {
  const { XDG_STATE_HOME, LOCALAPPDATA, HOME } = process.env;
  const usual = process.platform === "darwin" ? "Library/Application Support" : ".local/state";
  const folder = XDG_STATE_HOME || LOCALAPPDATA || (HOME && join(HOME, usual));
  if (!folder) {
    throw new Error("neither XDG_STATE_HOME nor HOME is set");
  }
  return join(folder, NAME, "journals");
}

const namePrefix = (baseUrl: string): string =>
  createHash("sha256").update(baseUrl).digest("hex").slice(0, 12);

export function chooseJournalPath(baseUrl: string, mark: string): string {
  return join(findStateFolder(), `${namePrefix(baseUrl)}-${mark}.jsonl`);
}

/** The journals that runs against one server have left, in the state folder or in the named file. */
export function readJournals(
  baseUrl: string,
  file: string | undefined,
  warn: Warn,
): SavedJournal[] {
  if (file !== undefined) {
    return [...asList(existsSync(file) ? readJournal(file) : undefined)];
  }
  return listJournalPaths(baseUrl).flatMap((path) => {
    try {
      return readJournal(path) ?? [];
    } catch (thrown) {
      warn(describeError(thrown));
      return [];
    }
  });
}

function listJournalPaths(baseUrl: string): string[] {
  try {
    const folder = findStateFolder();
    const names = readdirSync(folder).filter((name) => name.startsWith(namePrefix(baseUrl)));
    return names.sort().map((name) => join(folder, name));
  } catch {
    return [];
  }
}

/** A line that is no JSON was cut off by the end of its run. An empty file is no journal yet. */
function readJournal(path: string): SavedJournal | undefined {
  // A device reads as empty, and a run would go on to remove it as its journal.
  if (!statSync(path).isFile()) {
    throw new UsageError(`${path} cannot be a journal, since it is not a plain file.`);
  }
  const text = readText(path);
  if (text.trim() === "") {
    return undefined;
  }
  const [first, ...rest] = text.split(/\r\n?|\n/).map((line) => tryParseJson(line));
  if (isObject(first) && Number(first.version) > JOURNAL_VERSION) {
    throw new UsageError(`${path} is a journal of version ${first.version}, from a later release.`);
  }
  if (!v.is(startedSchema, first)) {
    throw new UsageError(`${path} is not a journal of ${NAME}.`);
  }
  const entries = rest.flatMap((line, index) => {
    if (line === undefined || v.is(entrySchema, line)) {
      return line === undefined ? [] : [line as LastingEntry];
    }
    throw new UsageError(`${path}:${index + 2}: this line is not an entry of a journal.`);
  });
  return {
    path,
    started: first,
    entries,
    liveness: readLiveness(first, path),
  };
}
