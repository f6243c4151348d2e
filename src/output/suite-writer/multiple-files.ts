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
import { print } from "./text/layout.ts";
import { cannotMerge, type Writing, warnOfRewrite } from "./writing.ts";

const UNSAFE = /[\s/\\:*?"<>|\p{Cc}\p{Cs}]+/gu;
/** File systems allow 255. */
const LONGEST_NAME_BYTES = 240;

/** Writes each suite to a file of its own. */
export function writeMultipleFiles(suites: Iterable<GeneratedSuite>, writing: Writing): void {
  const { options, context, layout, merger } = writing;
  const { files, warn } = context;
  const owners = new Map<string, string>();
  for (const generated of suites) {
    const name = fileNameOf(generated.suite.operationName, writing);
    claim(name, generated.suite.operationName, owners);
    const text = print(merger.fresh(generated), layout);
    if (options.writeMode === "OVERWRITE" || !files.exists(name)) files.write(name, text);
    else {
      SavedFile.read(files.pathOf(name), warn, (file) => {
        if (file.text().trim() === "") files.write(name, text);
        else if (file.text() !== text) mergeInto(name, file, suiteOf(file, generated), generated, writing);
      });
    }
  }
  if (options.writeMode === "OVERWRITE" && !options.prune) return;
  for (const name of namesInFolder(writing).filter((one) => !owners.has(folded(one)))) {
    SavedFile.read(files.pathOf(name), warn, (file) => {
      const saved = leftoverIn(file, name, writing);
      if (saved) mergeInto(name, file, saved, undefined, writing);
    });
  }
}

function fileNameOf(operationName: string, { options, layout }: Writing): string {
  const whole = (options.fileNamePrefix + operationName).replace(UNSAFE, "_");
  const bytes = Buffer.from(whole);
  const digest = (): string => createHash("sha256").update(operationName).digest("hex").slice(0, 8);
  const shortened = (): string =>
    `${bytes.toString("utf8", 0, LONGEST_NAME_BYTES - 12).replace(/\uFFFD$/, "")}-${digest()}`;
  return `${bytes.length > LONGEST_NAME_BYTES ? shortened() : whole}.${layout.format.toLowerCase()}`;
}

/** macOS and Windows take names that differ only in case for the same. */
const folded = (name: string): string => name.normalize().toLowerCase();

function claim(name: string, operationName: string, owners: Map<string, string>): void {
  const owner = owners.get(folded(name));
  owners.set(folded(name), operationName);
  if (owner === undefined) return;
  throw new InputError(
    `The operations "${owner}" and "${operationName}" would share the file ${name}. ` +
      "Give one another operationId, or use outputMode=SINGLE_FILE.",
  );
}

function namesInFolder({ context, layout }: Writing): string[] {
  const extension = `.${layout.format.toLowerCase()}`;
  const folder = dirname(context.files.pathOf(extension));
  const entries = existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [];
  const names = entries.filter((entry) => entry.isFile() && entry.name.endsWith(extension)).map(({ name }) => name);
  return names.sort(compareText);
}

function suiteOf(file: SavedFile, generated?: GeneratedSuite): SavedSuite {
  const place = file.placesIn(file.whole);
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
function leftoverIn(file: SavedFile, name: string, writing: Writing): SavedSuite | undefined {
  try {
    const saved = suiteOf(file);
    return fileNameOf(saved.suite.operationName, writing) === name ? saved : undefined;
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
  writing: Writing,
): void {
  const { context, layout, merger, patch } = writing;
  const merged = merger.merge(saved, generated);
  if (merged === undefined) context.files.remove(name);
  else if (!sameValue(saved.written, merged)) {
    const isSameFormat = file.layout.format === layout.format;
    if (!isSameFormat) warnOfRewrite(file, layout);
    const text = isSameFormat ? patch(file, file.text(), saved.written, merged) : print(merged, layout);
    context.files.write(name, file.styled(text));
  }
}
