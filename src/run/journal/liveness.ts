import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { readText } from "../../parsing/read-text.ts";
import type { Started } from "./entries.ts";
import { HEARTBEAT_MS, readHostName } from "./journal-file.ts";

const LONGEST_SILENCE_MS = 4 * HEARTBEAT_MS;
/** A process that is there may be suspended. But its id comes back too, so even its silence ends. */
const LONGEST_SUSPENSE_MS = 60 * HEARTBEAT_MS;
const WATCH_EVERY_MS = 100;

/** `unknown` is a run whose process cannot be asked, and that has only just touched its journal. */
export type Liveness = "going" | "ended" | "unknown";

export function readLiveness({ host, pid }: Started, path: string): Liveness {
  const silence = Date.now() - (readHeartbeat(path) ?? 0);
  // Each new container gives out the same process ids.
  if (host === "" || host !== readHostName() || pid === process.pid) {
    return silence < LONGEST_SILENCE_MS ? "unknown" : "ended";
  }
  return silence < LONGEST_SUSPENSE_MS && isRunning(pid) ? "going" : "ended";
}

/** Watches a journal until its run touches or removes it, or has been silent for too long. */
export async function awaitHeartbeat(path: string): Promise<Liveness> {
  const last = readHeartbeat(path);
  // The clock of the file's machine may be ahead.
  const end = Math.min(last ?? 0, Date.now()) + LONGEST_SILENCE_MS;
  while (last !== undefined && readHeartbeat(path) === last) {
    if (Date.now() >= end) {
      return "ended";
    }
    await sleep(WATCH_EVERY_MS);
  }
  return "going";
}

function readHeartbeat(path: string): number | undefined {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0) && !isZombie(pid);
  } catch (thrown) {
    return (thrown as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** A killed process keeps its id until its parent asks for it, and in a container none may. */
function isZombie(pid: number): boolean {
  try {
    return /\) Z /.test(readText(`/proc/${pid}/stat`));
  } catch {
    return false;
  }
}
