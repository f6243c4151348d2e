import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { getOrPut } from "../data/collections.ts";
import { InputError, UsageError } from "../model/errors.ts";
import { NAME } from "../model/product.ts";
import { causeOf, readText } from "../parsing/read-text.ts";
import type { OutputFiles } from "./artifact-generator.ts";
import { blocksOf, FileBytes } from "./file-bytes.ts";

const BUFFERED_CHARS = 1 << 16;
const TEMPORARY_NAME = new RegExp(`^\\.${NAME}\\.(\\d+)\\.\\d+\\.tmp$`);

/** Writes each file beside its place under another name, so that a failed or killed run leaves the old ones whole. */
export class StagedFiles implements OutputFiles {
  /** The paths that a commit would create, replace or remove. */
  readonly changed = new Set<string>();
  private readonly written = new Set<string>();
  private readonly staged = new Map<string, string>();
  private readonly removed = new Set<string>();
  /** How each file was when the generator first asked for it. */
  private readonly seen = new Map<string, string>();
  private readonly madeFolders: string[] = [];
  private temporaries = 0;

  /** A dry run only compares. */
  constructor(
    private readonly folder: string,
    private readonly isDryRun: boolean = false,
  ) {}

  pathOf(name: string): string {
    const inside = relative(resolve(this.folder), resolve(this.folder, name));
    if (inside === "" || inside.split(sep)[0] === ".." || isAbsolute(inside)) {
      throw new UsageError(`The file name "${name}" leads out of ${this.folder}.`);
    }
    return join(this.folder, inside);
  }

  exists(name: string): boolean {
    const path = this.pathOf(name);
    return getOrPut(this.seen, path, () => stampOf(path)) !== "";
  }

  read(name: string): string | undefined {
    return this.exists(name) ? readText(this.pathOf(name)) : undefined;
  }

  remove(name: string): void {
    if (!this.exists(name)) return;
    this.removed.add(this.pathOf(name));
    this.changed.add(this.pathOf(name));
  }

  write(name: string, content: string | Iterable<string>): void {
    this.writeAt(this.pathOf(name), content);
  }

  /** Like `write`, for a path that the user gave. Nothing goes to the disk until the content differs from the file's. */
  writeAt(path: string, content: string | Iterable<string>): void {
    if (this.written.has(path)) throw new UsageError(`Two outputs have the path ${path}.`);
    this.written.add(path);
    const old = fs.existsSync(path) ? openOld(path) : undefined;
    let [alike, file]: [number, number | undefined] = [0, undefined];
    const diverge = (): void => {
      if (this.changed.has(path)) return;
      this.changed.add(path);
      if (!this.isDryRun) file = attempt(path, () => this.stage(path, old));
      if (old && !this.isDryRun) for (const block of blocksOf(old, alike)) append(block);
    };
    const append = (block: Buffer): void => {
      attempt(path, () => file !== undefined && fs.writeFileSync(file, block));
    };
    try {
      for (const block of encoded(content)) {
        if (!this.changed.has(path) && old?.subarray(alike, alike + block.length).equals(block)) alike += block.length;
        else {
          diverge();
          append(block);
        }
      }
      if (alike !== old?.length) diverge();
      // Some file systems tell of a full disk only here, and the old file must still be there then.
      attempt(path, () => file !== undefined && old && fs.fsyncSync(file));
    } finally {
      old?.close();
      if (file !== undefined) fs.closeSync(file);
    }
  }

  /** Puts the files in their places. */
  commit(): void {
    if (this.isDryRun) return;
    const edited = [...this.changed].find((path) => this.seen.has(path) && this.seen.get(path) !== stampOf(path));
    if (edited) throw new InputError(`${edited} was changed during the run, so nothing was written. Run again.`);
    const folders = new Set([...this.staged.keys()].map(dirname));
    for (const [path, temporary] of this.staged) {
      attempt(path, () => fs.renameSync(temporary, path));
      this.staged.delete(path);
    }
    for (const path of this.removed) attempt(path, () => fs.rmSync(path, { force: true }));
    for (const folder of folders) removeLeftovers(folder);
    this.madeFolders.length = 0;
  }

  /** Removes whatever was not committed. */
  discard(): void {
    for (const temporary of this.staged.values()) fs.rmSync(temporary, { force: true });
    for (const folder of this.madeFolders.splice(0).reverse()) {
      try {
        fs.rmdirSync(folder);
      } catch {
        // Someone else has put a file there.
      }
    }
  }

  /** A file that is replaced keeps its permissions, and the links to it. */
  private stage(path: string, old: FileBytes | undefined): number {
    const target = old ? fs.realpathSync(path) : path;
    const temporary = join(dirname(target), `.${NAME}.${process.pid}.${this.temporaries++}.tmp`);
    this.makeFolder(dirname(target));
    const file = fs.openSync(temporary, "w");
    this.staged.set(target, temporary);
    if (old) fs.chmodSync(temporary, old.mode & 0o777);
    return file;
  }

  private makeFolder(folder: string): void {
    const first = fs.mkdirSync(folder, { recursive: true });
    if (first === undefined) return;
    const made: string[] = [];
    for (let path = resolve(folder); path.length >= resolve(first).length; path = dirname(path)) made.unshift(path);
    this.madeFolders.push(...made);
  }
}

/** Text that differs once a file is saved; empty where there is none. */
function stampOf(path: string): string {
  const stats = fs.existsSync(path) && fs.statSync(path);
  return stats ? `${stats.mtimeMs} ${stats.size}` : "";
}

function openOld(path: string): FileBytes {
  if (!fs.statSync(path).isFile()) throw new InputError(`Cannot write ${path}: it is a folder or a device.`);
  return new FileBytes(path);
}

function* encoded(content: string | Iterable<string>): Iterable<Buffer> {
  let buffer = "";
  for (const piece of typeof content === "string" ? [content] : content) {
    buffer += piece;
    if (buffer.length < BUFFERED_CHARS) continue;
    yield Buffer.from(buffer);
    buffer = "";
  }
  yield Buffer.from(buffer);
}

/** Removes the temporary files of runs that were killed. */
function removeLeftovers(folder: string): void {
  for (const name of fs.readdirSync(folder)) {
    const owner = TEMPORARY_NAME.exec(name)?.[1];
    if (owner !== undefined && hasEnded(Number(owner))) fs.rmSync(join(folder, name), { force: true });
  }
}

function hasEnded(pid: number): boolean {
  // Deno would stop to ask for the right to run programs.
  if ("Deno" in globalThis) return false;
  try {
    return !process.kill(pid, 0);
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code === "ESRCH";
  }
}

function attempt<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (thrown) {
    throw new InputError(`Cannot write ${path}: ${causeOf(thrown)}.`);
  }
}
