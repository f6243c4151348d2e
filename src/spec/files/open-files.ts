import { createReadStream, existsSync, realpathSync, statSync } from "node:fs";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { LoadSettings } from "../../config/load-settings.ts";
import { InputError } from "../../model/errors.ts";
import type { Warn } from "../../model/report.ts";
import { describeFileError } from "../../parsing/read-text.ts";
import { publicUrl, resolveAddress } from "./address.ts";
import { ContentReader, type ParsedContent } from "./content-reader.ts";
import { DocumentFiles } from "./document-files.ts";
import { Downloader } from "./downloader.ts";
import { ReferencePolicy } from "./reference-policy.ts";
import { type FileContent, SourceFile } from "./source-file.ts";

/**
 * A document: where it is, its text, or its parsed content. A `path` may also be an http, https or
 * file URL, or `-` for standard input. Without a place of its own, its references start at the
 * working directory.
 */
export type DocumentInput =
  { readonly path: string } | { readonly text: string } | { readonly content: object };

interface MainFile {
  readonly name: string;
  readonly content: FileContent & Partial<Pick<ParsedContent, "warnings">>;
  readonly url?: URL;
  readonly realPath?: string;
}

export async function openFiles(
  input: DocumentInput,
  settings: LoadSettings,
  warn: Warn,
): Promise<DocumentFiles> {
  const reader = new ContentReader(settings, warn);
  const remoteUrl = "path" in input ? parseHttpUrl(input.path) : undefined;
  const downloader = new Downloader(remoteUrl, settings, reader);
  const main: MainFile = remoteUrl
    ? { name: publicUrl(remoteUrl), ...(await downloader.download(remoteUrl, () => undefined)) }
    : await readLocal(input, reader);
  const file = new SourceFile(main.url ?? pathToFileURL(main.name), main.name, "", main.content);
  const onOpened = ({ label }: SourceFile, { warnings = [] }: MainFile["content"]): void => {
    for (const { message, pointer } of warnings) {
      warn(message, label + pointer);
    }
  };
  onOpened(file, main.content);
  return new DocumentFiles(
    file,
    { policy: new ReferencePolicy(file.url, settings), reader, downloader, onOpened },
    main.realPath,
  );
}

function parseHttpUrl(path: string): URL | undefined {
  if (!/^https?:\/\//i.test(path)) {
    return undefined;
  }
  const url = resolveAddress(path, undefined);
  if (url === undefined) {
    throw new InputError(`${path} is not a URL.`);
  }
  return url;
}

async function readLocal(input: DocumentInput, reader: ContentReader): Promise<MainFile> {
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
    const stats = statSync(name);
    if (stats.isFile()) {
      return {
        name,
        content: reader.fromFile(name, stats.size, name),
        realPath: realpathSync(name),
      };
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
