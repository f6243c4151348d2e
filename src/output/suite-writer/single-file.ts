import { Buffer } from "node:buffer";
import { isObject } from "../../data/values.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { type Edit, findEdits } from "./merge/map-edits.ts";
import { SavedFile } from "./saved/saved-file.ts";
import { SavedMap } from "./saved/saved-map.ts";
import { buildFrame, joinEntries, print, printSuiteEntry } from "./text/print.ts";
import { cannotMerge, type WriteContext, warnAboutRewrite } from "./write-context.ts";

/** Writes all suites as one map, a suite at a time. */
export function writeSingleFile(name: string, suites: Iterable<GeneratedSuite>, writeContext: WriteContext): void {
  const { options, context, style } = writeContext;
  const { files, warn } = context;
  const writeAnew = (): void =>
    files.write(name, joinEntries(printFreshEntries(suites, writeContext), style.format, buildFrame(style)));
  if (options.writeMode === "OVERWRITE" || !files.exists(name)) writeAnew();
  else {
    SavedFile.read(files.pathOf(name), warn, (file) => {
      const isBlank = file.bytes.length < 100 && /^\s*(\{\s*\}\s*)?$/.test(file.text());
      if (isBlank) writeAnew();
      else mergeInto(name, file, suites, writeContext);
    });
  }
}

function* printFreshEntries(
  suites: Iterable<GeneratedSuite>,
  { merger, style }: WriteContext,
): Iterable<Iterable<string>> {
  for (const generated of suites) yield printSuiteEntry(generated.suite.operationName, merger.fresh(generated), style);
}

/** A file that needs no edit is not written, so it keeps every byte. */
function mergeInto(name: string, file: SavedFile, suites: Iterable<GeneratedSuite>, writeContext: WriteContext): void {
  const isSameFormat = file.style.format === writeContext.style.format;
  const saved = (isSameFormat ? SavedMap.scan(file) : undefined) ?? reprint(file, writeContext);
  const edits = findEdits(saved, suites, writeContext)[Symbol.iterator]();
  const first = edits.next();
  if (first.done && isSameFormat) return;
  if (saved.file !== file) warnAboutRewrite(file, writeContext.style);
  const pieces = joinEntries(applyEdits(saved, first, edits), writeContext.style.format, saved.frame());
  writeContext.context.files.write(name, file.encode(pieces));
}

function reprint(file: SavedFile, { style }: WriteContext): SavedMap {
  const content = file.take(file.whole(), file.describePlacesIn(file.whole)) ?? {};
  if (!isObject(content)) throw cannotMerge(file.path, "This is no map of suites");
  const text = style.format === "YAML" && Object.keys(content).length === 0 ? "" : print(content, style);
  const saved = SavedMap.scan(new SavedFile(file.path, Buffer.from(text), file.warn));
  if (saved === undefined) throw cannotMerge(file.path, "A key is too long");
  return saved;
}

function* applyEdits(saved: SavedMap, first: IteratorResult<Edit>, rest: Iterator<Edit>): Iterable<string> {
  let next = 0;
  for (let step = first; !step.done; step = rest.next()) {
    const { index, replaces, text } = step.value;
    for (const entry of saved.entries.slice(next, index)) yield saved.readText(entry);
    if (text !== undefined) yield text;
    next = index + Number(replaces);
  }
  for (const entry of saved.entries.slice(next)) yield saved.readText(entry);
}
