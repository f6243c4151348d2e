import { dirname, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { pointerSteps } from "../../data/pointer.ts";
import { InputError } from "../../model/errors.ts";
import type { Warn } from "../../model/report.ts";
import type { ParseLimits } from "../../parsing/limits.ts";
import { resolveAddress } from "../files/address.ts";
import type { DocumentFiles } from "../files/document-files.ts";
import type { FileContent, SourceFile } from "../files/source-file.ts";
import { References } from "../references.ts";
import { downloadReferenced } from "../written-references.ts";
import { ActionApplier } from "./apply-actions.ts";
import { type OverlayContext, readActions } from "./read-actions.ts";
import { TracedValue } from "./traced-value.ts";

export interface OverlayOptions {
  readonly limits: ParseLimits;
  readonly warn: Warn;
  /** The document that the overlay was written for, where `files` are a copy in another folder. */
  readonly original?: URL;
}

/** What each changed content was put together from, for the overlay that comes next. */
const traces = new WeakMap<FileContent, TracedValue>();

/** Applies an overlay to the file of the document that its `extends` names, else to the main one. */
export async function applyOverlay(
  overlay: SourceFile,
  files: DocumentFiles,
  { limits, warn, original = files.main.url }: OverlayOptions,
): Promise<void> {
  files.overlays.push(overlay);
  const context: OverlayContext = {
    overlay,
    warn,
    refuse: (problem, at) => new InputError(`${problem} (${files.describePlace(at.pointer)}).`),
  };
  const actions = readActions(context);
  const file = (await findExtendedFile(overlay, files, original)) ?? files.main;
  const applier = new ActionApplier(context, limits);
  const traced = actions.reduce(
    (document, action) => applier.apply(document, action),
    traces.get(file.content) ?? new TracedValue(file.content.value, { file, pointer: "#" }),
  );
  const content: FileContent = {
    value: traced.value,
    mayHaveIds: file.content.mayHaveIds || overlay.content.mayHaveIds,
    findOrigin: (pointer) => traced.findOrigin(pointerSteps(pointer)),
  };
  traces.set(content, traced);
  files.replaceContent(file, content);
}

/** `extends` only chooses among the files of the document. Nothing is read for its sake. */
async function findExtendedFile(
  overlay: SourceFile,
  files: DocumentFiles,
  original: URL,
): Promise<SourceFile | undefined> {
  const written = overlay.root.text("extends");
  const named = written === undefined ? undefined : resolveAddress(written, overlay.url);
  if (named === undefined || named.href === original.href) {
    return undefined;
  }
  await downloadReferenced(files, new References(files));
  const { href } = moveBeside(named, original, files.main.url);
  return [...files.all()].find(({ url }) => url.href === href);
}

/** The URL that stands to `copy` as the given one does to `original`. */
function moveBeside(url: URL, original: URL, copy: URL): URL {
  if ([url, original, copy].some(({ protocol, host }) => protocol !== "file:" || host !== "")) {
    return url;
  }
  const path = relative(dirname(fileURLToPath(original)), fileURLToPath(url));
  return pathToFileURL(resolve(dirname(fileURLToPath(copy)), path));
}
