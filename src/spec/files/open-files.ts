import { createReadStream, existsSync } from "node:fs";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { LoadSettings } from "../../config/load-settings.ts";
import { InputError } from "../../model/errors.ts";
import type { Warn } from "../../model/report.ts";
import { describeFileError } from "../../parsing/read-text.ts";
import { publicUrl, resolveAddress, toLabel } from "./address.ts";
import { ContentReader } from "./content-reader.ts";
import { DocumentFiles } from "./document-files.ts";
import { Downloader } from "./downloader.ts";
import { DISK, type LocalFiles } from "./local-files.ts";
import { ReferencePolicy } from "./reference-policy.ts";
import { type FileContent, SourceFile } from "./source-file.ts";

/**
 * A document: where it is, its text, or its parsed content. A `path` may also be an http, https or
 * file URL, or `-` for standard input. Without a place of its own, its references start at the
 * working directory.
 */
export type WrittenDocument =
  { readonly path: string } | { readonly text: string } | { readonly content: object };

interface MainFile {
  readonly name: string;
  readonly content: FileContent;
  readonly url?: URL;
  readonly realPath?: string;
}

export async function openFiles(
  input: WrittenDocument,
  settings: LoadSettings,
  warn: Warn,
  local: LocalFiles = DISK,
): Promise<DocumentFiles> {
  const reader = new ContentReader(settings, warn);
  const remoteUrl = "path" in input ? parseHttpUrl(input.path) : undefined;
  const downloader = new Downloader(remoteUrl, settings, reader);
  const main: MainFile = remoteUrl
    ? { name: publicUrl(remoteUrl), ...(await downloader.download(remoteUrl, () => undefined)) }
    : await readLocal(input, reader, local);
  const file = new SourceFile(main.url ?? pathToFileURL(main.name), main.name, "", main.content);
  const onOpened = (opened: SourceFile): void => reportWarnings(opened, warn);
  onOpened(file);
  const policy = new ReferencePolicy(file.url, settings);
  return new DocumentFiles(file, { policy, reader, downloader, local, onOpened }, main.realPath);
}

export async function openOverlay(
  path: string,
  settings: LoadSettings,
  warn: Warn,
  local: LocalFiles = DISK,
): Promise<SourceFile> {
  const { name, content } = await readLocal({ path }, new ContentReader(settings, warn), local);
  const file = new SourceFile(pathToFileURL(name), name, toLabel(name), content);
  reportWarnings(file, warn);
  return file;
}

function reportWarnings({ label, content }: SourceFile, warn: Warn): void {
  for (const { message, pointer } of content.warnings ?? []) {
    warn(message, label + pointer);
  }
}

export function parseHttpUrl(path: string): URL | undefined {
  if (!/^https?:\/\//i.test(path)) {
    return undefined;
  }
  const url = resolveAddress(path, undefined);
  if (url === undefined) {
    throw new InputError(`${path} is not a URL.`);
  }
  return url;
}

async function readLocal(
  input: WrittenDocument,
  reader: ContentReader,
  local: LocalFiles,
): Promise<MainFile> {
  if ("content" in input) {
    return { name: "document", content: { value: input.content, mayHaveIds: true } };
  }
  if ("text" in input) {
    return { name: "document", content: reader.fromText(input.text, "document") };
  }
  const name = input.path === "-" ? "stdin" : toLocalPath(input.path);
  try {
    if (input.path === "-") {
      return { name, content: await reader.fromStream(process.stdin, name) };
    }
    const file = local.open(name);
    if (file !== undefined) {
      return { name, content: reader.fromFile(file, name), realPath: local.findRealPath(name) };
    }
    // A pipe, as a shell's `<(…)` gives, has neither a size nor a folder.
    return {
      name,
      content: await reader.fromStream(createReadStream(name), name),
      url: pathToFileURL("pipe"),
    };
  } catch (thrown) {
    throw thrown instanceof InputError
      ? thrown
      : new InputError(`Cannot read ${name}: ${describeFileError(thrown)}.`);
  }
}

/**
 * A `file:` URL as a path. One without a slash, as in `file:api.yaml`, starts at the working
 * directory.
 */
function toLocalPath(location: string): string {
  if (!/^file:/i.test(location) || existsSync(location)) {
    return location;
  }
  try {
    return fileURLToPath(resolveAddress(location, pathToFileURL("./")) ?? location);
  } catch {
    throw new InputError(`${location} is not the URL of a file on this machine.`);
  }
}
