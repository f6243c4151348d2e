import { closeSync, openSync } from "node:fs";
import { basename, join } from "node:path";
import type { Sample } from "./samples.ts";

export interface Command {
  readonly argv: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** The exit codes of a run that did its work. The default is 0 alone. */
  readonly exitCodes?: readonly number[];
  readonly capSeconds?: number;
}

export interface LoggedSample extends Sample {
  /** The end of what the process printed. */
  readonly log: string;
}

const TIMED_OUT = 124;
const LOG_BYTES_KEPT = 100_000;
const LOG_CHARACTERS_SHOWN = 1500;

/**
 * Runs a command in `folder`. GNU time reads the peak memory: on Linux a child inherits its
 * parent's peak, so the figure that Bun has for a child of this process is never below this
 * process's own.
 */
export async function measure(command: Command, folder: string): Promise<LoggedSample> {
  const { argv, exitCodes = [0], capSeconds } = command;
  const [memoryFile, logFile] = [join(folder, "peak-kib.txt"), join(folder, "process.log")];
  const cap = capSeconds ? ["timeout", "--foreground", "--kill-after=10", String(capSeconds)] : [];
  const wrapped = ["time", "--quiet", "--format=%M", `--output=${memoryFile}`, ...cap, ...argv];
  const { seconds, exitCode } = await runLogged({ ...command, argv: wrapped }, folder, logFile);
  const log = await Bun.file(logFile).slice(-LOG_BYTES_KEPT).text();
  const isCapped = capSeconds !== undefined && (exitCode === TIMED_OUT || seconds > capSeconds);
  if (!isCapped && !exitCodes.includes(exitCode)) {
    throw failure(`${basename(argv[0] ?? "")} gave ${exitCode}`, log);
  }
  return { seconds, peakBytes: Number(await Bun.file(memoryFile).text()) * 1024, isCapped, log };
}

/**
 * The time alone, without the wrapper, whose own start would show in a run of a few milliseconds.
 */
export async function measureSeconds(command: Command, folder: string): Promise<number> {
  const logFile = join(folder, "process.log");
  const { seconds, exitCode } = await runLogged(command, folder, logFile);
  if (exitCode !== 0) {
    throw failure(`${command.argv[0]} gave ${exitCode}`, await Bun.file(logFile).text());
  }
  return seconds;
}

export function failure(what: string, log: string): Error {
  return new Error(
    `${what}.\n\n\`\`\`\n${Bun.stripANSI(log).slice(-LOG_CHARACTERS_SHOWN).trim()}\n\`\`\``,
  );
}

async function runLogged({ argv, env }: Command, folder: string, logFile: string) {
  const log = openSync(logFile, "w");
  const started = performance.now();
  const exitCode = await Bun.spawn([...argv], {
    cwd: folder,
    // A bare environment keeps the user's proxies, credentials and settings away from every tool.
    env: { PATH: process.env.PATH, HOME: folder, LANG: "C.UTF-8", ...env },
    stdin: "ignore",
    stdout: log,
    stderr: log,
  }).exited;
  const seconds = (performance.now() - started) / 1000;
  closeSync(log);
  return { seconds, exitCode };
}
