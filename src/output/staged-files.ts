import { closeSync, mkdirSync, openSync, renameSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { causeOf } from "../data/read-text.ts";
import { InputError, UsageError } from "../model/errors.ts";
import type { OutputFiles } from "./artifact-generator.ts";

const BUFFERED_CHARS = 1 << 18;

/** Writes each file beside its place under another name, so that a failed or killed run leaves the old ones whole. */
export class StagedFiles implements OutputFiles {
  private readonly staged = new Map<string, string>();
  private readonly madeFolders: string[] = [];

  constructor(private readonly folder: string) {}

  write(name: string, content: string | Iterable<string>): void {
    const inside = relative(resolve(this.folder), resolve(this.folder, name));
    if (inside === "" || inside.split(sep)[0] === ".." || isAbsolute(inside)) {
      throw new UsageError(`The file name "${name}" leads out of ${this.folder}.`);
    }
    this.writeAt(join(this.folder, inside), content);
  }

  /** Like `write`, for a path that the user gave. */
  writeAt(path: string, content: string | Iterable<string>): void {
    const temporary = join(dirname(path), `.${basename(path)}.${process.pid}.tmp`);
    const file = this.attempt(path, () => {
      this.makeFolder(dirname(path));
      return openSync(temporary, "w");
    });
    this.staged.set(path, temporary);
    try {
      let buffer = "";
      for (const piece of typeof content === "string" ? [content] : content) {
        buffer += piece;
        if (buffer.length < BUFFERED_CHARS) continue;
        this.attempt(path, () => writeFileSync(file, buffer));
        buffer = "";
      }
      this.attempt(path, () => writeFileSync(file, buffer));
    } finally {
      closeSync(file);
    }
  }

  /** Puts the files in their places, and gives their paths. */
  commit(): string[] {
    const paths = [...this.staged.keys()];
    for (const [path, temporary] of this.staged) {
      this.attempt(path, () => renameSync(temporary, path));
      this.staged.delete(path);
    }
    this.madeFolders.length = 0;
    return paths;
  }

  /** Removes whatever was not committed. */
  discard(): void {
    for (const temporary of this.staged.values()) rmSync(temporary, { force: true });
    for (const folder of this.madeFolders.splice(0).reverse()) {
      try {
        rmdirSync(folder);
      } catch {
        // Someone else has put a file there.
      }
    }
  }

  private makeFolder(folder: string): void {
    const first = mkdirSync(folder, { recursive: true });
    if (first === undefined) return;
    const made: string[] = [];
    for (let path = resolve(folder); path.length >= resolve(first).length; path = dirname(path)) made.unshift(path);
    this.madeFolders.push(...made);
  }

  private attempt<T>(path: string, action: () => T): T {
    try {
      return action();
    } catch (thrown) {
      throw new InputError(`Cannot write ${path}: ${causeOf(thrown)}.`);
    }
  }
}
