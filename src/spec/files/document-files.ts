import { realpathSync, statSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { getOrPut } from "../../data/collections.ts";
import { InputError } from "../../model/errors.ts";
import { describePosition, type TextPosition } from "../../parsing/lines.ts";
import { describeFileError } from "../../parsing/read-text.ts";
import { isRemote, publicUrl, splitPointer } from "./address.ts";
import type { ContentReader, ParsedContent } from "./content-reader.ts";
import type { Downloader } from "./downloader.ts";
import type { ReferencePolicy } from "./reference-policy.ts";
import { type FileSet, SourceFile } from "./source-file.ts";

const DOWNLOADS_AT_ONCE = 8;

/** Where a part of a document is written. */
export interface SourceLocation {
  readonly file: string;
  readonly position: TextPosition | undefined;
  /** A JSON pointer within that file. */
  readonly pointer: string;
}

export interface FileAccess {
  readonly policy: ReferencePolicy;
  readonly reader: ContentReader;
  readonly downloader: Downloader;
  /** Called for each file that has been read, once places in it can be described. */
  onOpened(file: SourceFile, content: ParsedContent): void;
}

/** The files of a document. A local one is read when a reference first comes to it. */
export class DocumentFiles implements FileSet {
  private readonly byLabel = new Map<string, SourceFile>();
  /** By URL or real path: the file, or the reason why it could not be read. */
  private readonly known = new Map<string, SourceFile | string>();
  private readonly wanted = new Map<string, URL>();

  constructor(
    readonly main: SourceFile,
    private readonly access: FileAccess,
    realPath: string | undefined,
  ) {
    this.byLabel.set(main.label, main);
    this.known.set(realPath ?? main.url.href, main);
  }

  /**
   * The files that were read so far. The iterator also yields those that are read while it runs.
   */
  all(): IterableIterator<SourceFile> {
    return this.byLabel.values();
  }

  findFileByPointer(pointer: string): SourceFile {
    return pointer.startsWith("#")
      ? this.main
      : (this.byLabel.get(splitPointer(pointer)[0]) ?? this.main);
  }

  open(url: URL, from: SourceFile): SourceFile | string {
    const refusal = this.access.policy.whyUrlIsRefused(url, from.url);
    if (refusal !== undefined) {
      return refusal;
    }
    if (!isRemote(url)) {
      return getOrPut(this.known, url.href, () => this.openLocal(url));
    }
    if (!this.known.has(url.href)) {
      this.wanted.set(url.href, url);
    }
    return (
      this.known.get(url.href) ?? "it stands in an example, where references are not downloaded"
    );
  }

  /**
   * Downloads the remote files that `open` was asked for and did not have. Says whether there were
   * any.
   */
  async downloadWanted(): Promise<boolean> {
    const urls = [...this.wanted.values()];
    this.wanted.clear();
    const queue = urls.values();
    const work = async (): Promise<void> => {
      for (const url of queue) {
        this.known.set(url.href, await this.openRemote(url));
      }
    };
    await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, work));
    return urls.length > 0;
  }

  locate(pointer: string): SourceLocation {
    const { name, content } = this.findFileByPointer(pointer);
    const [, local] = splitPointer(pointer);
    return { file: name, position: content.locate?.(local), pointer: local };
  }

  describePlace(pointer: string): string {
    const place = this.locate(pointer);
    return `${describePosition(place.file, place.position)} ${place.pointer}`;
  }

  private openLocal(url: URL): SourceFile | string {
    const { policy, reader } = this.access;
    try {
      const path = fileURLToPath(url);
      // The path as written is judged first, so that a refusal does not tell which files exist.
      const refusal = policy.whyPathIsRefused(path) ?? policy.whyPathIsRefused(realpathSync(path));
      if (refusal !== undefined) {
        return refusal;
      }
      return getOrPut(this.known, realpathSync(path), () => {
        const stats = statSync(path);
        if (!stats.isFile()) {
          return "it is not a file";
        }
        const relativePath = relative(dirname(fileURLToPath(this.main.url)), path);
        const name = join(dirname(this.main.name), relativePath);
        const label = relativePath.replaceAll(sep, "/").replace(/[%#?]/g, encodeURIComponent);
        return this.add(url, name, label, reader.fromFile(path, stats.size, name));
      });
    } catch (thrown) {
      return describeFileError(thrown).replace(/\.$/, "");
    }
  }

  private async openRemote(wanted: URL): Promise<SourceFile | string> {
    const { policy, downloader } = this.access;
    try {
      const { url, content } = await downloader.download(wanted, (next) =>
        policy.whyUrlIsRefused(next, wanted),
      );
      const label = publicUrl(wanted) + wanted.search;
      return this.byLabel.get(label) ?? this.add(url, publicUrl(wanted), label, content);
    } catch (thrown) {
      if (!(thrown instanceof InputError)) {
        throw thrown;
      }
      return thrown.message.replace(/\.$/, "");
    }
  }

  private add(url: URL, name: string, label: string, content: ParsedContent): SourceFile {
    const file = new SourceFile(url, name, label, content);
    this.byLabel.set(label, file);
    this.access.onOpened(file, content);
    return file;
  }
}
