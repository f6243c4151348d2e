import { openJob } from "../jobs/job.ts";
import { writeArtifacts } from "../jobs/write-artifacts.ts";
import { logCheck, logDrift, logWritten } from "./artifact-summary.ts";
import type { Flags } from "./flags.ts";
import { ProgressBar } from "./progress-bar.ts";
import { setUp } from "./setup.ts";
import { logErrors, logSummary, logWarnings } from "./summary.ts";

export async function generateCommand(flags: Flags): Promise<number> {
  const { options, container, logger } = await setUp(flags);
  const isCheck = flags.has("check");
  const job = await openJob(container, options);
  const bar = new ProgressBar(job.document.operations.length, "operations", options.logLevel === "INFO");
  const artifacts = await writeArtifacts(job, () => bar.advance(), isCheck).finally(() => bar.clear());
  logWarnings(job, logger);
  if (!isCheck) logDrift(artifacts, options, logger);
  logSummary(job, logger);
  logErrors(job.generation.report.errors, logger);
  if (job.generation.report.errors.length > 0 && !options.alwaysWriteTests) {
    logger.error(
      isCheck
        ? "Nothing was checked. --always-write-test checks what succeeded."
        : "Nothing was written. --always-write-test writes what succeeded.",
    );
    return 1;
  }
  if (!isCheck) logWritten(artifacts, options, logger);
  else logCheck(artifacts, options, logger);
  return Number(isCheck && artifacts.changed.length + artifacts.drift.length > 0);
}
