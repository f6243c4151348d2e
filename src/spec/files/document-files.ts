import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { getOrPut, groupBy } from "../../data/collections.ts";
import { InputError } from "../../model/errors.ts";
import { describePosition, type TextPosition } from "../../parsing/lines.ts";
import { describeFileError } from "../../parsing/read-text.ts";
import { isRemote, publicUrl, splitPointer, toLabel, withoutUser } from "./address.ts";
import type { ContentReader } from "./content-reader.ts";
import type { Downloader } from "./downloader.ts";
import type { LocalFiles } from "./local-files.ts";
import type { ReferencePolicy } from "./reference-policy.ts";
import { type FileContent, type FileSet, SourceFile } from "./source-file.ts";

const DOWNLOADS_AT_ONCE = 8;

/** Where a part of a document is written. */
export interface SourceLocation {
  readonly file: string;
  readonly position: TextPosition | undefined;
  /** A JSON pointer within the file of the document, even where an overlay wrote that part. */
  readonly pointer: string;
}

export interface FileAccess {
  readonly policy: ReferencePolicy;
  readonly reader: ContentReader;
  readonly downloader: Downloader;
  readonly local: LocalFiles;
  /** Called for each file that has been read, once places in it can be described. */
  onOpened(file: SourceFile): void;
}

/** The files of a document. A local one is read when a reference first comes to it. */
export class DocumentFiles implements FileSet {
  private readonly byLabel = new Map<string, SourceFile>();
  /** By URL or real path: the file, or the reason why it could not be read. */
  private readonly known = new Map<string, SourceFile | string>();
  private readonly wanted = new Map<string, URL>();
  /** They are no part of the document, but pointers may lead into them. */
  readonly overlays: SourceFile[] = [];

  /** Without `access`, it has only the files that `keep` is given. */
  constructor(
    public main: SourceFile,
    private readonly access?: FileAccess,
    realPath?: string,
  ) {
    this.keep(main, [realPath ?? main.url.href]);
  }

  keep(file: SourceFile, addresses: readonly string[]): void {
    this.byLabel.set(file.label, file);
    for (const address of addresses) {
      this.known.set(address, file);
    }
  }

  /** The URLs and paths by which a file has been reached. */
  listAddresses(): Map<SourceFile | string, string[]> {
    const groups = groupBy(this.known, ([, file]) => file);
    return new Map([...groups].map(([file, known]) => [file, known.map(([address]) => address)]));
  }

  replaceContent(old: SourceFile, content: FileContent): void {
    const file = new SourceFile(old.url, old.name, old.label, content);
    this.keep(file, this.listAddresses().get(old) ?? []);
    if (old === this.main) {
      this.main = file;
    }
  }

  /**
   * The files that were read so far. The iterator also yields those that are read while it runs.
   */
  all(): IterableIterator<SourceFile> {
    return this.byLabel.values();
  }

  findFileByPointer(pointer: string): SourceFile {
    if (pointer.startsWith("#")) {
      return this.main;
    }
    const [label] = splitPointer(pointer);
    return this.byLabel.get(label) ?? this.overlays.find((one) => one.label === label) ?? this.main;
  }

  open(url: URL, from: SourceFile): SourceFile | string {
    const { access } = this;
    if (access === undefined) {
      return this.known.get(withoutUser(url.href)) ?? "it could not be read at the time";
    }
    const refusal = access.policy.whyUrlIsRefused(url, from.url);
    if (refusal !== undefined) {
      return refusal;
    }
    if (!isRemote(url)) {
      return getOrPut(this.known, url.href, () => this.openLocal(url, access));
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
    const { access } = this;
    if (access === undefined) {
      return false;
    }
    const queue = urls.values();
    const work = async (): Promise<void> => {
      for (const url of queue) {
        this.known.set(url.href, await this.openRemote(url, access));
      }
    };
    await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, work));
    return urls.length > 0;
  }

  locate(pointer: string): SourceLocation {
    const holder = this.findFileByPointer(pointer);
    const [, local] = splitPointer(pointer);
    const origin = holder.content.findOrigin?.(local) ?? { file: holder, pointer: local };
    const { name, content } = origin.file;
    return { file: name, position: content.locate?.(origin.pointer), pointer: local };
  }

  describePlace(pointer: string): string {
    const place = this.locate(pointer);
    return `${describePosition(place.file, place.position)} ${place.pointer}`;
  }

  private openLocal(url: URL, access: FileAccess): SourceFile | string {
    const { policy, reader, local } = access;
    try {
      const path = fileURLToPath(url);
      // The path as written is judged first, so that a refusal does not tell which files exist.
      const refusal =
        policy.whyPathIsRefused(path) ?? policy.whyPathIsRefused(local.findRealPath(path));
      if (refusal !== undefined) {
        return refusal;
      }
      return getOrPut(this.known, local.findRealPath(path), () => {
        const file = local.open(path);
        if (file === undefined) {
          return "it is not a file";
        }
        const relativePath = relative(dirname(fileURLToPath(this.main.url)), path);
        const name = join(dirname(this.main.name), relativePath);
        const content = reader.fromFile(file, name);
        return this.add(new SourceFile(url, name, toLabel(relativePath), content), access);
      });
    } catch (thrown) {
      return describeFileError(thrown).replace(/\.$/, "");
    }
  }

  private async openRemote(wanted: URL, access: FileAccess): Promise<SourceFile | string> {
    const { policy, downloader } = access;
    try {
      const { url, content } = await downloader.download(wanted, (next) =>
        policy.whyUrlIsRefused(next, wanted),
      );
      const label = publicUrl(wanted) + wanted.search;
      return (
        this.byLabel.get(label) ??
        this.add(new SourceFile(url, publicUrl(wanted), label, content), access)
      );
    } catch (thrown) {
      if (!(thrown instanceof InputError)) {
        throw thrown;
      }
      return thrown.message.replace(/\.$/, "");
    }
  }

  private add(file: SourceFile, access: FileAccess): SourceFile {
    this.keep(file, []);
    access.onOpened(file);
    return file;
  }
}
