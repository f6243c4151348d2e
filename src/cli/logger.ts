import { type ConsolaReporter, createConsola } from "consola/core";
import type { TestGeneratorExecutionOptions } from "../config/config.ts";
import { printable } from "../data/escapes.ts";
import type { Logger } from "../model/logger.ts";

const LEVELS = { OFF: -1, ERROR: 0, WARN: 1, INFO: 3, DEBUG: 4, TRACE: 5, ALL: 5 };
const PREFIXES: Record<string, string> = { error: "error: ", warn: "warning: ", debug: "debug: " };

/** For pipes and files. Scripts search these lines, so their form is fixed. */
const PLAIN_REPORTER: ConsolaReporter = {
  log({ type, args }) {
    process.stderr.write(`${PREFIXES[type] ?? ""}${printable(args.join(" "))}\n`);
  },
};

/** Logs to standard error, which leaves standard output to results. */
export async function createLogger(
  level: TestGeneratorExecutionOptions["logLevel"],
): Promise<Logger> {
  return createConsola({ level: LEVELS[level], throttle: 0, reporters: [await chooseReporter()] });
}

async function chooseReporter(): Promise<ConsolaReporter> {
  if (!process.stderr.isTTY || !mayReadEnvironment() || process.env.NO_COLOR) {
    return PLAIN_REPORTER;
  }
  const { createTerminalReporter } = await import("./terminal-reporter.ts");
  return createTerminalReporter();
}

/**
 * consola's formatter reads dozens of variables as it loads, and Deno would ask the user about
 * each.
 */
function mayReadEnvironment(): boolean {
  const deno = Reflect.get(globalThis, "Deno");
  return deno === undefined || deno.permissions.querySync({ name: "env" }).state === "granted";
}
