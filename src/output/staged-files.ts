import * as fs from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { getOrPut } from "../data/collections.ts";
import { InputError, UsageError } from "../model/errors.ts";
import { NAME } from "../model/product.ts";
import { describeFileError, readText } from "../parsing/read-text.ts";
import type { OutputFiles } from "./artifact-generator.ts";
import { encodeInBlocks, type OutputContent, skipIfUnchanged } from "./content.ts";
import { FileBytes } from "./file-bytes.ts";

const TEMPORARY_NAME = new RegExp(`^\\.${NAME}\\.(\\d+)\\.\\d+\\.tmp$`);

/**
 * Writes each file beside its place under another name, so that a failed or killed run leaves the
 * old ones whole.
 */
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
    return getOrPut(this.seen, path, () => readStamp(path)) !== "";
  }

  read(name: string): string | undefined {
    return this.exists(name) ? readText(this.pathOf(name)) : undefined;
  }

  remove(name: string): void {
    if (!this.exists(name)) {
      return;
    }
    this.removed.add(this.pathOf(name));
    this.changed.add(this.pathOf(name));
  }

  write(name: string, content: OutputContent): void {
    this.writeAt(this.pathOf(name), content);
  }

  /** Works like `write`, for a path that the user gave. */
  writeAt(path: string, content: OutputContent): void {
    if (this.written.has(path)) {
      throw new UsageError(`Two outputs have the path ${path}.`);
    }
    this.written.add(path);
    const old = fs.existsSync(path) ? openOld(path) : undefined;
    const changedBlocks = skipIfUnchanged(encodeInBlocks(content), old);
    let file: number | undefined;
    try {
      for (const block of changedBlocks) {
        this.changed.add(path);
        if (this.isDryRun) {
          continue;
        }
        file ??= attempt(path, () => this.stage(path, old));
        attempt(path, () => fs.writeFileSync(file as number, block));
      }
      // Some file systems tell of a full disk only here, and the old file must still be there then.
      if (old && file !== undefined) {
        attempt(path, () => fs.fsyncSync(file as number));
      }
    } finally {
      old?.close();
      if (file !== undefined) {
        fs.closeSync(file);
      }
    }
  }

  /** Puts the files in their places. */
  commit(): void {
    if (this.isDryRun) {
      return;
    }
    const edited = [...this.changed].find(
      (path) => this.seen.has(path) && this.seen.get(path) !== readStamp(path),
    );
    if (edited) {
      throw new InputError(
        `${edited} was changed during the run, so nothing was written. Run again.`,
      );
    }
    const folders = new Set([...this.staged.keys()].map(dirname));
    for (const [path, temporary] of this.staged) {
      attempt(path, () => fs.renameSync(temporary, path));
      this.staged.delete(path);
    }
    for (const path of this.removed) {
      attempt(path, () => fs.rmSync(path, { force: true }));
    }
    for (const folder of folders) {
      removeLeftovers(folder);
    }
    this.madeFolders.length = 0;
  }

  /** Removes whatever was not committed. */
  discard(): void {
    for (const temporary of this.staged.values()) {
      fs.rmSync(temporary, { force: true });
    }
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
    if (old) {
      fs.chmodSync(temporary, old.mode & 0o777);
    }
    return file;
  }

  private makeFolder(folder: string): void {
    const first = fs.mkdirSync(folder, { recursive: true });
    if (first === undefined) {
      return;
    }
    const made: string[] = [];
    for (let path = resolve(folder); path.length >= resolve(first).length; path = dirname(path)) {
      made.unshift(path);
    }
    this.madeFolders.push(...made);
  }
}

/** The stamp changes whenever the file is saved. It is empty if there is no such file. */
function readStamp(path: string): string {
  const stats = fs.existsSync(path) && fs.statSync(path);
  return stats ? `${stats.mtimeMs} ${stats.size}` : "";
}

function openOld(path: string): FileBytes {
  if (!fs.statSync(path).isFile()) {
    throw new InputError(`Cannot write ${path}: it is a folder or a device.`);
  }
  return new FileBytes(path);
}

/** Removes the temporary files of runs that were killed. */
function removeLeftovers(folder: string): void {
  for (const name of fs.readdirSync(folder)) {
    const owner = TEMPORARY_NAME.exec(name)?.[1];
    if (owner !== undefined && hasEnded(Number(owner))) {
      fs.rmSync(join(folder, name), { force: true });
    }
  }
}

function hasEnded(pid: number): boolean {
  // Deno would stop to ask for the right to run programs.
  if ("Deno" in globalThis) {
    return false;
  }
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
    throw new InputError(`Cannot write ${path}: ${describeFileError(thrown)}.`);
  }
}
