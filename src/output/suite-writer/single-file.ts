import { Buffer } from "node:buffer";
import { isObject } from "../../data/values.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { type Edit, findEdits } from "./merge/map-edits.ts";
import { SavedFile } from "./saved/saved-file.ts";
import { SavedMap } from "./saved/saved-map.ts";
import { buildFrame, type FileStyle, joinEntries, print, printSuiteEntry } from "./text/print.ts";
import { cannotMerge, type WriteContext, warnAboutRewrite } from "./write-context.ts";

const BLANK = /^\s*(\{\s*\}\s*)?$/;
const LONGEST_BLANK_FILE = 100;

/** Writes all suites as one map, a suite at a time. */
export function writeSingleFile(
  name: string,
  suites: Iterable<GeneratedSuite>,
  writeContext: WriteContext,
): void {
  const { files, warn, document } = writeContext.context;
  // The suites of the operations that have not changed are to stay.
  const isReplaced = writeContext.options.writeMode === "OVERWRITE" && !document.changes;
  if (isReplaced || !files.exists(name)) {
    writeNewFile(name, suites, writeContext);
    return;
  }
  SavedFile.read(files.pathOf(name), warn, (file) => {
    const isBlank = file.bytes.length < LONGEST_BLANK_FILE && BLANK.test(file.text());
    if (isBlank) {
      writeNewFile(name, suites, writeContext);
    } else {
      mergeInto(name, file, suites, writeContext);
    }
  });
}

function writeNewFile(
  name: string,
  suites: Iterable<GeneratedSuite>,
  { context, merger, style }: WriteContext,
): void {
  function* printEntries(): Iterable<Iterable<string>> {
    for (const generated of suites) {
      yield printSuiteEntry(generated.suite.operationName, merger.buildNewSuite(generated), style);
    }
  }
  context.files.write(name, joinEntries(printEntries(), style.format, buildFrame(style)));
}

function mergeInto(
  name: string,
  file: SavedFile,
  suites: Iterable<GeneratedSuite>,
  writeContext: WriteContext,
): void {
  const { context, style } = writeContext;
  const isSameFormat = file.style.format === style.format;
  const scanned = isSameFormat ? SavedMap.scan(file) : undefined;
  const saved = scanned ?? reprint(file, style);

  const edits = findEdits(saved, suites, writeContext)[Symbol.iterator]();
  const firstEdit = edits.next();
  // A file that needs no edit is not written, so it keeps every byte.
  if (firstEdit.done && isSameFormat) {
    return;
  }

  if (scanned === undefined) {
    warnAboutRewrite(file, style);
  }
  const pieces = joinEntries(applyEdits(saved, firstEdit, edits), style.format, saved.readFrame());
  context.files.write(name, file.encode(pieces));
}

/**
 * A file in the other format, or in a layout that cannot be scanned, is first printed anew in
 * memory.
 */
function reprint(file: SavedFile, style: FileStyle): SavedMap {
  const content = file.takeValue(file.whole(), file.describePlacesIn(file.whole)) ?? {};
  if (!isObject(content)) {
    throw cannotMerge(file.path, "This is no map of suites");
  }
  const isEmptyYaml = style.format === "YAML" && Object.keys(content).length === 0;
  const text = isEmptyYaml ? "" : print(content, style);
  const saved = SavedMap.scan(new SavedFile(file.path, Buffer.from(text), file.warn));
  if (saved === undefined) {
    throw cannotMerge(file.path, "A key is too long");
  }
  return saved;
}

/** Gives the text of each entry of the merged map. */
function* applyEdits(
  saved: SavedMap,
  first: IteratorResult<Edit>,
  rest: Iterator<Edit>,
): Iterable<string> {
  let nextIndex = 0;
  for (let step = first; !step.done; step = rest.next()) {
    const edit = step.value;
    for (const entry of saved.entries.slice(nextIndex, edit.index)) {
      yield saved.readText(entry);
    }
    if (edit.kind !== "remove") {
      yield edit.text;
    }
    nextIndex = edit.kind === "insert-before" ? edit.index : edit.index + 1;
  }
  for (const entry of saved.entries.slice(nextIndex)) {
    yield saved.readText(entry);
  }
}
