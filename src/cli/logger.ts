import { createConsola, type LogObject } from "consola/core";
import type { TestGeneratorExecutionOptions } from "../config/config.ts";
import { printable } from "../data/escapes.ts";
import type { Logger } from "../model/logger.ts";

const LEVELS = { OFF: -1, ERROR: 0, WARN: 1, INFO: 3, DEBUG: 4, TRACE: 5, ALL: 5 };
const LABELS: Record<string, [text: string, colour: number]> = {
  error: ["error", 31],
  warn: ["warning", 33],
  debug: ["debug", 90],
};

function writeLine({ type, args }: LogObject): void {
  const [text, colour] = LABELS[type] ?? [];
  const label = process.stderr.isTTY && !process.env.NO_COLOR ? `\x1b[${colour}m${text}:\x1b[0m ` : `${text}: `;
  process.stderr.write(`${text ? label : ""}${printable(args.join(" "))}\n`);
}

/** Logs to standard error, which leaves standard output to results. */
export function createLogger(level: TestGeneratorExecutionOptions["logLevel"]): Logger {
  return createConsola({ level: LEVELS[level], throttle: 0, reporters: [{ log: writeLine }] });
}
