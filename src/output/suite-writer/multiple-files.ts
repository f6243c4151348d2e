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
/** File systems allow 255. */
const LONGEST_NAME_BYTES = 240;

/** Writes each suite to a file of its own. */
export function writeMultipleFiles(suites: Iterable<GeneratedSuite>, writeContext: WriteContext): void {
  const { options, context, style, merger } = writeContext;
  const { files, warn } = context;
  const owners = new Map<string, string>();
  for (const generated of suites) {
    const name = buildFileName(generated.suite.operationName, writeContext);
    claim(name, generated.suite.operationName, owners);
    const text = print(merger.fresh(generated), style);
    if (options.writeMode === "OVERWRITE" || !files.exists(name)) files.write(name, text);
    else {
      SavedFile.read(files.pathOf(name), warn, (file) => {
        if (file.text().trim() === "") files.write(name, text);
        else if (file.text() !== text) mergeInto(name, file, readSuite(file, generated), generated, writeContext);
      });
    }
  }
  if (options.writeMode === "OVERWRITE" && !options.prune) return;
  for (const name of listFileNames(writeContext).filter((one) => !owners.has(foldCase(one)))) {
    SavedFile.read(files.pathOf(name), warn, (file) => {
      const saved = readLeftoverSuite(file, name, writeContext);
      if (saved) mergeInto(name, file, saved, undefined, writeContext);
    });
  }
}

function buildFileName(operationName: string, { options, style }: WriteContext): string {
  const whole = (options.fileNamePrefix + operationName).replace(UNSAFE, "_");
  const bytes = Buffer.from(whole);
  const digest = (): string => createHash("sha256").update(operationName).digest("hex").slice(0, 8);
  const shortened = (): string =>
    `${bytes.toString("utf8", 0, LONGEST_NAME_BYTES - 12).replace(/\uFFFD$/, "")}-${digest()}`;
  return `${bytes.length > LONGEST_NAME_BYTES ? shortened() : whole}.${style.format.toLowerCase()}`;
}

/** macOS and Windows take names that differ only in case for the same. */
const foldCase = (name: string): string => name.normalize().toLowerCase();

function claim(name: string, operationName: string, owners: Map<string, string>): void {
  const owner = owners.get(foldCase(name));
  owners.set(foldCase(name), operationName);
  if (owner === undefined) return;
  throw new InputError(
    `The operations "${owner}" and "${operationName}" would share the file ${name}. ` +
      "Give one another operationId, or use outputMode=SINGLE_FILE.",
  );
}

function listFileNames({ context, style }: WriteContext): string[] {
  const extension = `.${style.format.toLowerCase()}`;
  const folder = dirname(context.files.pathOf(extension));
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const names = entries.filter((entry) => entry.isFile() && entry.name.endsWith(extension)).map(({ name }) => name);
  return names.sort(compareText);
}

function readSuite(file: SavedFile, generated?: GeneratedSuite): SavedSuite {
  const place = file.describePlacesIn(file.whole);
  const written = file.take(file.whole(), place);
  if (!isBareSuite(written)) throw cannotMerge(file.path, "This is no suite");
  const suite = checkSuite(written, undefined, place);
  return {
    file: file.path,
    written,
    suite: { ...suite, operationName: generated?.suite.operationName ?? suite.operationName },
  };
}

/** The suite of a file that an earlier run wrote. The folder may hold any other files too. */
function readLeftoverSuite(file: SavedFile, name: string, writeContext: WriteContext): SavedSuite | undefined {
  try {
    const saved = readSuite(file);
    return buildFileName(saved.suite.operationName, writeContext) === name ? saved : undefined;
  } catch (thrown) {
    if (thrown instanceof InputError) return undefined;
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
  if (merged === undefined) context.files.remove(name);
  else if (!sameValue(saved.written, merged)) {
    const isSameFormat = file.style.format === style.format;
    if (!isSameFormat) warnAboutRewrite(file, style);
    const text = isSameFormat ? patch(file, file.text(), saved.written, merged) : print(merged, style);
    context.files.write(name, file.encode([text]));
  }
}
