import { openJob } from "../job.ts";
import { writeArtifacts } from "../write-artifacts.ts";
import type { Flags } from "./flags.ts";
import { ProgressBar } from "./progress-bar.ts";
import { setUp } from "./setup.ts";
import { logErrors, logSummary, logWarnings } from "./summary.ts";

const MOST_FILES_NAMED = 3;

export async function generateCommand(flags: Flags): Promise<number> {
  const { options, container, logger } = await setUp(flags);
  const job = await openJob(container, options);
  const bar = new ProgressBar(job.document.operations.length, "operations", options.logLevel === "INFO");
  const written = await writeArtifacts(job, () => bar.advance()).finally(() => bar.clear());
  logWarnings(job, logger);
  logSummary(job, logger);
  logErrors(job, logger);
  if (job.generation.report.errors.length > 0 && !options.alwaysWriteTests) {
    logger.error("Nothing was written. --always-write-test writes what succeeded.");
    return 1;
  }
  const isFew = written.length > 0 && written.length <= MOST_FILES_NAMED;
  logger.info(`Wrote:      ${isFew ? written.join(", ") : `${written.length} files in ${options.outputDir}`}`);
  return 0;
}
