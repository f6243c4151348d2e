import { Buffer } from "node:buffer";
import { isObject } from "../../data/values.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { type Edit, editsOf } from "./merge/map-edits.ts";
import { SavedFile } from "./saved/saved-file.ts";
import { SavedMap } from "./saved/saved-map.ts";
import { frameOf, joinEntries, print, printSuiteEntry } from "./text/layout.ts";
import { cannotMerge, type Writing, warnOfRewrite } from "./writing.ts";

/** Writes all suites as one map, a suite at a time. */
export function writeSingleFile(name: string, suites: Iterable<GeneratedSuite>, writing: Writing): void {
  const { options, context, layout } = writing;
  const { files, warn } = context;
  const writeAnew = (): void =>
    files.write(name, joinEntries(freshEntries(suites, writing), layout.format, frameOf(layout)));
  if (options.writeMode === "OVERWRITE" || !files.exists(name)) writeAnew();
  else {
    SavedFile.read(files.pathOf(name), warn, (file) => {
      const isBlank = file.bytes.length < 100 && /^\s*(\{\s*\}\s*)?$/.test(file.text());
      if (isBlank) writeAnew();
      else mergeInto(name, file, suites, writing);
    });
  }
}

function* freshEntries(suites: Iterable<GeneratedSuite>, { merger, layout }: Writing): Iterable<Iterable<string>> {
  for (const generated of suites) yield printSuiteEntry(generated.suite.operationName, merger.fresh(generated), layout);
}

/** A file that needs no edit is not written, so it keeps every byte. */
function mergeInto(name: string, file: SavedFile, suites: Iterable<GeneratedSuite>, writing: Writing): void {
  const isSameFormat = file.layout.format === writing.layout.format;
  const saved = (isSameFormat ? SavedMap.of(file) : undefined) ?? reprinted(file, writing);
  const edits = editsOf(saved, suites, writing)[Symbol.iterator]();
  const first = edits.next();
  if (first.done && isSameFormat) return;
  if (saved.file !== file) warnOfRewrite(file, writing.layout);
  const pieces = joinEntries(edited(saved, first, edits), writing.layout.format, saved.frame());
  writing.context.files.write(name, styled(pieces, file));
}

function reprinted(file: SavedFile, { layout }: Writing): SavedMap {
  const content = file.take(file.whole(), file.placesIn(file.whole)) ?? {};
  if (!isObject(content)) throw cannotMerge(file.path, "This is no map of suites");
  const text = layout.format === "YAML" && Object.keys(content).length === 0 ? "" : print(content, layout);
  const saved = SavedMap.of(new SavedFile(file.path, Buffer.from(text), file.warn));
  if (saved === undefined) throw cannotMerge(file.path, "A key is too long");
  return saved;
}

function* edited(saved: SavedMap, first: IteratorResult<Edit>, rest: Iterator<Edit>): Iterable<string> {
  let next = 0;
  for (let step = first; !step.done; step = rest.next()) {
    const { index, replaces, text } = step.value;
    for (const entry of saved.entries.slice(next, index)) yield saved.textOf(entry);
    if (text !== undefined) yield text;
    next = index + Number(replaces);
  }
  for (const entry of saved.entries.slice(next)) yield saved.textOf(entry);
}

function* styled(pieces: Iterable<string>, file: SavedFile): Iterable<string> {
  for (const piece of pieces) yield file.styled(piece);
}
