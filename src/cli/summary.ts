import { isVerbose } from "../config/config.ts";
import { groupBy } from "../data/collections.ts";
import type { Job } from "../jobs/job.ts";
import type { GenerationError } from "../model/errors.ts";
import type { Logger } from "../model/logger.ts";
import { coverageLine } from "../output/coverage-file.ts";

const MOST_WARNINGS = 50;

export function logWarnings({ generation, document, options }: Job, logger: Logger): void {
  const { warnings } = generation.report;
  const showsAll = isVerbose(options);
  const groups = [...groupBy(warnings, (warning) => (showsAll ? warning : warning.message)).values()];
  const shown = showsAll ? groups : groups.slice(0, MOST_WARNINGS);
  for (const [first, ...others] of shown) {
    const more = others.length === 0 ? "" : `, and ${others.length} more`;
    logger.warn(
      first?.pointer ? `${first.message} (${document.describePlace(first.pointer)}${more})` : `${first?.message}`,
    );
  }
  if (shown.length < groups.length) logger.warn(`${groups.length - shown.length} more; --log-level DEBUG shows all.`);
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
