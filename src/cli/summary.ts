import { isVerbose } from "../config/config.ts";
import type { Job } from "../jobs/job.ts";
import type { GenerationError } from "../model/errors.ts";
import type { Logger } from "../model/logger.ts";
import { coverageLine } from "../output/coverage-file.ts";
import { listWarnings, summariseWarnings } from "./warning-lines.ts";

export function logWarnings(
  { generation, document, options }: Job,
  logger: Logger,
  alreadyLogged = 0,
): void {
  const describe = isVerbose(options) ? listWarnings : summariseWarnings;
  for (const line of describe(generation.report.warnings.slice(alreadyLogged), document)) {
    logger.warn(line);
  }
}

export function logErrors(errors: readonly GenerationError[], logger: Logger): void {
  for (const { operation, element, message } of errors) {
    const place = element === "operation" ? operation : `${operation}, ${element}`;
    logger.error(`${place}: ${message}`);
  }
}

export function logSummary({ generation }: Job, logger: Logger): void {
  const { operations, cases, coverage } = generation.report;
  const { successful, partial, failed, notTested } = operations;
  const counts = [
    `${successful.length} successful`,
    `${partial.length} partial`,
    `${failed.length} failed`,
    `${notTested.length} not tested`,
  ];
  logger.info(`Operations: ${counts.join(", ")}`);
  logger.info(`Cases:      ${cases}`);
  logger.info(`Coverage:   ${coverageLine(coverage)}`);
}
