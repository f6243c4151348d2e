import {
  closeSync,
  fchmodSync,
  fstatSync,
  mkdirSync,
  openSync,
  rmSync,
  utimesSync,
  writeSync,
} from "node:fs";
import { hostname } from "node:os";
import { dirname } from "node:path";
import type { Warn } from "../../model/report.ts";
import { describeFileError } from "../../parsing/read-text.ts";
import type { LastingEntry, Started } from "./entries.ts";
import { JOURNAL_VERSION } from "./entries.ts";
import type { JournalSink } from "./journal.ts";

/** A run touches its journal this often, which tells it from one that has ended. */
export const HEARTBEAT_MS = 5000;
const OWNER_ONLY = 0o600;
/** A shorter key that looks like a secret is an ordinary word, such as `admin`. */
const SHORTEST_SECRET_KEY = 12;

interface JournalFileParts {
  /** May throw, as where the runtime does not tell the user's home. */
  findPath(): string;
  readonly run: Pick<Started, "mark" | "baseUrl">;
  /** Whether the file has its first line already. */
  readonly isContinued?: boolean;
  hide(text: string): string;
  readonly warn: Warn;
}

/** A journal as JSON lines. It is made at the first write, and a failure costs only a warning. */
export class JournalFile implements JournalSink {
  path: string | undefined;
  private descriptor: number | undefined;
  private heartbeat: ReturnType<typeof setInterval> | undefined;
  private hasFailed = false;

  constructor(private readonly parts: JournalFileParts) {}

  append(entry: LastingEntry): void {
    if (this.hasFailed) {
      return;
    }
    try {
      this.descriptor ??= this.open();
      writeSync(this.descriptor, `${JSON.stringify(this.withoutSecrets(entry))}\n`);
    } catch (thrown) {
      this.hasFailed = true;
      this.parts.warn(
        `The journal cannot be written: ${describeFileError(thrown).replace(/\.$/, "")}. If this run is killed, clean-up needs --mark ${this.parts.run.mark}.`,
      );
    }
  }

  /** The file stays for as long as it names something that a later clean-up could remove. */
  close(isServerClean: boolean): void {
    clearInterval(this.heartbeat);
    if (this.descriptor !== undefined) {
      closeSync(this.descriptor);
      this.descriptor = undefined;
    }
    const path = this.parts.isContinued ? this.parts.findPath() : this.path;
    if (path !== undefined && isServerClean) {
      this.remove(path);
    } else if (path !== undefined) {
      touch(path, new Date(0));
    }
  }

  private remove(path: string): void {
    try {
      rmSync(path, { force: true });
    } catch (thrown) {
      this.parts.warn(`The journal ${path} cannot be removed: ${describeFileError(thrown)}.`);
    }
  }

  private open(): number {
    const { findPath, run, isContinued } = this.parts;
    const path = findPath();
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const descriptor = openSync(path, "a", OWNER_ONLY);
    if (!isContinued && fstatSync(descriptor).size > 0) {
      closeSync(descriptor);
      throw new Error(`${path} is in use`);
    }
    this.path = path;
    fchmodSync(descriptor, OWNER_ONLY);
    const started: Started = {
      kind: "started",
      version: JOURNAL_VERSION,
      ...run,
      startedAt: new Date().toISOString(),
      host: readHostName(),
      pid: process.pid,
    };
    // A killed run may have left half a line.
    writeSync(descriptor, isContinued ? "\n" : `${JSON.stringify(started)}\n`);
    this.heartbeat = setInterval(() => touch(path, new Date()), HEARTBEAT_MS);
    this.heartbeat.unref?.();
    return descriptor;
  }

  /** A key that is a secret, as a token's is, has to be looked up again by the item's mark. */
  private withoutSecrets(entry: LastingEntry): LastingEntry {
    const hide = (texts: readonly string[]): string[] =>
      texts.map((text) => (text.length < SHORTEST_SECRET_KEY ? text : this.parts.hide(text)));
    if (entry.kind === "intended" && entry.adds !== undefined) {
      const { parentKeys, keys } = entry.adds;
      return {
        ...entry,
        adds: { ...entry.adds, parentKeys: hide(parentKeys), keys: keys && hide(keys) },
      };
    }
    if (entry.kind === "claimed") {
      return { ...entry, key: hide([entry.key]).join() };
    }
    if (entry.kind !== "owned" && entry.kind !== "aliased") {
      return entry;
    }
    const address = { ...entry.address, keys: hide(entry.address.keys) };
    return entry.kind === "owned" ? { ...entry, address, names: [] } : { ...entry, address };
  }
}

function touch(path: string, time: Date): void {
  try {
    utimesSync(path, time, time);
  } catch {
    // The journal's entries matter more than its time.
  }
}

/** Deno tells it only with a permission that a run needs for nothing else. */
export function readHostName(): string {
  try {
    return "Deno" in globalThis ? "" : hostname();
  } catch {
    return "";
  }
}
