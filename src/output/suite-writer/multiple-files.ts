import { Buffer } from "node:buffer";
import { createHash } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { dirname } from "node:path";
import { compareText } from "../../data/collections.ts";
import { sameValue } from "../../data/values.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { InputError } from "../../model/errors.ts";
import type { SavedSuite } from "./merge/suite-merger.ts";
import { SavedFile } from "./saved/saved-file.ts";
import { checkSuite, isBareSuite } from "./suite-format.ts";
import { print } from "./text/print.ts";
import { cannotMerge, type WriteContext, warnAboutRewrite } from "./write-context.ts";

const UNSAFE = /[\s/\\:*?"<>|\p{Cc}\p{Cs}]+/gu;
/** File systems allow 255 bytes, and the extension needs some. */
const LONGEST_NAME_BYTES = 240;

/** Writes each suite to a file of its own. */
export function writeMultipleFiles(
  suites: Iterable<GeneratedSuite>,
  writeContext: WriteContext,
): void {
  const owners = new Map<string, string>();
  for (const generated of suites) {
    const name = buildFileName(generated.suite.operationName, writeContext);
    claimFileName(name, generated.suite.operationName, owners);
    writeSuiteFile(name, generated, writeContext);
  }

  const { writeMode, prune } = writeContext.options;
  if (writeMode === "OVERWRITE" && !prune) {
    return;
  }
  for (const name of listFileNames(writeContext)) {
    if (!owners.has(foldCase(name))) {
      checkLeftoverFile(name, writeContext);
    }
  }
}

function writeSuiteFile(name: string, generated: GeneratedSuite, writeContext: WriteContext): void {
  const { options, context, style, merger } = writeContext;
  const { files, warn } = context;
  const text = print(merger.buildNewSuite(generated), style);
  if (options.writeMode === "OVERWRITE" || !files.exists(name)) {
    files.write(name, text);
    return;
  }
  SavedFile.read(files.pathOf(name), warn, (file) => {
    if (file.text().trim() === "") {
      files.write(name, text);
    } else if (file.text() !== text) {
      mergeInto(name, file, readSuite(file, generated), generated, writeContext);
    }
  });
}

/** Reports or prunes the cases in the file of an operation that has no suite now. */
function checkLeftoverFile(name: string, writeContext: WriteContext): void {
  const { files, warn } = writeContext.context;
  SavedFile.read(files.pathOf(name), warn, (file) => {
    const saved = readLeftoverSuite(file, name, writeContext);
    if (saved !== undefined) {
      mergeInto(name, file, saved, undefined, writeContext);
    }
  });
}

function buildFileName(operationName: string, { options, style }: WriteContext): string {
  const name = (options.fileNamePrefix + operationName).replace(UNSAFE, "_");
  const extension = style.format.toLowerCase();
  const bytes = Buffer.from(name);
  if (bytes.length <= LONGEST_NAME_BYTES) {
    return `${name}.${extension}`;
  }
  // The cut may fall inside a character, which is then read as U+FFFD.
  const start = bytes.toString("utf8", 0, LONGEST_NAME_BYTES - 12).replace(/\uFFFD$/, "");
  const digest = createHash("sha256").update(operationName).digest("hex").slice(0, 8);
  return `${start}-${digest}.${extension}`;
}

/** macOS and Windows take names that differ only in letter case for the same file. */
function foldCase(name: string): string {
  return name.normalize().toLowerCase();
}

function claimFileName(name: string, operationName: string, owners: Map<string, string>): void {
  const owner = owners.get(foldCase(name));
  owners.set(foldCase(name), operationName);
  if (owner === undefined) {
    return;
  }
  throw new InputError(
    `The operations "${owner}" and "${operationName}" would share the file ${name}. ` +
      "Give one another operationId, or use outputMode=SINGLE_FILE.",
  );
}

function listFileNames({ context, style }: WriteContext): string[] {
  const extension = `.${style.format.toLowerCase()}`;
  const folder = dirname(context.files.pathOf(extension));
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const names = entries
    .filter((entry) => entry.isFile() && entry.name.endsWith(extension))
    .map(({ name }) => name);
  return names.sort(compareText);
}

function readSuite(file: SavedFile, generated?: GeneratedSuite): SavedSuite {
  const place = file.describePlacesIn(file.whole);
  const written = file.takeValue(file.whole(), place);
  if (!isBareSuite(written)) {
    throw cannotMerge(file.path, "This is no suite");
  }
  const suite = checkSuite(written, undefined, place);
  return {
    file: file.path,
    written,
    suite: { ...suite, operationName: generated?.suite.operationName ?? suite.operationName },
  };
}

/**
 * The folder may hold any other files too, so this gives a suite only if the file is named after
 * it.
 */
function readLeftoverSuite(
  file: SavedFile,
  name: string,
  writeContext: WriteContext,
): SavedSuite | undefined {
  try {
    const saved = readSuite(file);
    return buildFileName(saved.suite.operationName, writeContext) === name ? saved : undefined;
  } catch (thrown) {
    if (thrown instanceof InputError) {
      return undefined;
    }
    throw thrown;
  }
}

function mergeInto(
  name: string,
  file: SavedFile,
  saved: SavedSuite,
  generated: GeneratedSuite | undefined,
  writeContext: WriteContext,
): void {
  const { context, style, merger, patch } = writeContext;
  const merged = merger.merge(saved, generated);
  if (merged === undefined) {
    context.files.remove(name);
    return;
  }
  if (sameValue(saved.written, merged)) {
    return;
  }
  const isSameFormat = file.style.format === style.format;
  if (!isSameFormat) {
    warnAboutRewrite(file, style);
  }
  const text = isSameFormat
    ? patch(file, file.text(), saved.written, merged)
    : print(merged, style);
  context.files.write(name, file.encode([text]));
}
