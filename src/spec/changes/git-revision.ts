import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { getOrPut } from "../../data/collections.ts";
import { describeError, UsageError } from "../../model/errors.ts";
import { DISK, type LocalFile, type LocalFiles } from "../files/local-files.ts";

const MOST_BYTES = 2 ** 30;

/** The files of a repository at one commit. Those outside it are read as they are now. */
export class GitRevision implements LocalFiles {
  private readonly blobs = new Map<string, Uint8Array | null>();

  private constructor(
    private readonly root: string,
    private readonly commit: string,
  ) {}

  /** The revision of the repository that holds the folder. */
  static open(revision: string, folder: string): GitRevision {
    const refuse = (cause: string): UsageError =>
      new UsageError(`--changed-since: "${revision}" is no file, and ${cause}.`);
    const top = runGit(folder, ["rev-parse", "--show-toplevel"]);
    if (top.failure !== undefined) {
      throw refuse(`git finds no repository for the document: ${top.failure}`);
    }
    const root = realpathSync(top.output.toString().trimEnd());
    const found = revision.startsWith("-")
      ? undefined
      : runGit(root, ["rev-parse", "--verify", "--quiet", `${revision}^{commit}`]);
    if (found === undefined || found.failure !== undefined) {
      throw refuse("no revision of the document's repository. A shallow clone has to fetch it");
    }
    return new GitRevision(root, found.output.toString().trim());
  }

  findRealPath(path: string): string {
    const absolute = resolve(path);
    return this.findName(absolute) === undefined ? DISK.findRealPath(absolute) : absolute;
  }

  has(path: string): boolean {
    const name = this.findName(resolve(path));
    return name === undefined || this.readBlob(name) !== null;
  }

  open(path: string): LocalFile | undefined {
    const name = this.findName(resolve(path));
    if (name === undefined) {
      return DISK.open(path);
    }
    const bytes = this.readBlob(name);
    if (bytes === null) {
      throw new Error("that revision has no such file");
    }
    return { size: bytes.length, read: () => bytes };
  }

  /** The path as git spells it, if it is in the repository. */
  private findName(path: string): string | undefined {
    const name = relative(this.root, join(resolveLinks(dirname(path)), basename(path)));
    const isInside = name.split(sep)[0] !== ".." && !isAbsolute(name);
    return isInside ? name.replaceAll(sep, "/") : undefined;
  }

  private readBlob(name: string): Uint8Array | null {
    return getOrPut(this.blobs, name, () => {
      const request = `${this.commit}:${name}\n`;
      const { output } = runGit(this.root, ["cat-file", "--batch", "--follow-symlinks"], request);
      const start = output.indexOf("\n") + 1;
      const [, size] = /^[\da-f]+ blob (\d+)\n$/.exec(output.toString("latin1", 0, start)) ?? [];
      return size === undefined ? null : output.subarray(start, start + Number(size));
    });
  }
}

/** The folder may be gone since the revision, so only those above it are on the disk. */
function resolveLinks(folder: string): string {
  return existsSync(folder) || dirname(folder) === folder
    ? realpathSync(folder)
    : join(resolveLinks(dirname(folder)), basename(folder));
}

function runGit(
  cwd: string,
  args: readonly string[],
  input = "",
): { output: Buffer; failure: string | undefined } {
  try {
    const { stdout, stderr, status, error } = spawnSync("git", args, {
      cwd,
      input,
      maxBuffer: MOST_BYTES,
    });
    // Without the permission, Deno gives neither an error nor any output.
    if (error || !stderr) {
      throw error ?? new Error("Deno needs --allow-run=git");
    }
    const [complaint = ""] = stderr.toString().split("\n");
    return { output: stdout, failure: status === 0 ? undefined : complaint };
  } catch (thrown) {
    throw new UsageError(
      `--changed-since names no file, and git cannot be run: ${describeError(thrown)}.`,
    );
  }
}
