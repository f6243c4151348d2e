import type { Job } from "../job.ts";
import type { GenerationError } from "../model/errors.ts";
import type { Logger } from "../model/logger.ts";
import { coverageLine } from "../output/coverage-file.ts";

const MOST_WARNINGS = 50;

export function logWarnings({ generation, document, options }: Job, logger: Logger): void {
  const { warnings } = generation.report;
  const shown = ["ALL", "TRACE", "DEBUG"].includes(options.logLevel) ? warnings : warnings.slice(0, MOST_WARNINGS);
  for (const { message, pointer } of shown)
    logger.warn(pointer ? `${message} (${document.describePlace(pointer)})` : message);
  if (shown.length < warnings.length)
    logger.warn(`${warnings.length - shown.length} more; --log-level DEBUG shows all.`);
}

export function logErrors(errors: readonly GenerationError[], logger: Logger): void {
  for (const { operation, element, message } of errors) {
    logger.error(`${operation}${element === "operation" ? "" : `, ${element}`}: ${message}`);
  }
}

export function logSummary({ generation }: Job, logger: Logger): void {
  const { operations, cases, coverage } = generation.report;
  const { successful, partial, failed, notTested } = operations;
  logger.info(
    `Operations: ${successful.length} successful, ${partial.length} partial, ${failed.length} failed, ${notTested.length} not tested`,
  );
  logger.info(`Cases:      ${cases}`);
  logger.info(`Coverage:   ${coverageLine(coverage)}`);
}
