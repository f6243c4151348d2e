import { openJob } from "../jobs/job.ts";
import { writeArtifacts } from "../jobs/write-artifacts.ts";
import { UsageError } from "../model/errors.ts";
import { logCheck, logDrift, logWritten } from "./artifact-summary.ts";
import { logChanges } from "./change-summary.ts";
import type { Flags } from "./flags.ts";
import { createGarbageCollector } from "./garbage-collection.ts";
import { ProgressBar } from "./progress-bar.ts";
import { setUp } from "./setup.ts";
import { logErrors, logSummary, logWarnings } from "./summary.ts";

const NOTHING_CHECKED = "Nothing was checked. --always-write-test checks what succeeded.";
const NOTHING_WRITTEN = "Nothing was written. --always-write-test writes what succeeded.";

export async function generateCommand(flags: Flags): Promise<number> {
  const { options, container, logger } = await setUp(flags);
  const isCheck = flags.has("check");
  const writesFindings = options.generatorOptions.findings !== undefined;
  if (writesFindings && ["test-suite-writer", "har"].includes(options.generator)) {
    throw new UsageError("--findings writes tests, so it needs --generator template or postman.");
  }
  const job = await openJob(container, options);
  const bar = new ProgressBar(
    job.document.operations.length,
    "operations",
    options.logLevel === "INFO",
  );
  const collectGarbage = await createGarbageCollector();
  const afterOperation = (): void => {
    bar.advance();
    collectGarbage();
  };
  const artifacts = await writeArtifacts(job, afterOperation, isCheck).finally(() => bar.clear());

  const { errors } = job.generation.report;
  logWarnings(job, logger);
  if (!isCheck) {
    logDrift(artifacts, options, logger);
  }
  if (!writesFindings) {
    logChanges(job, logger);
    logSummary(job, logger);
  }
  logErrors(errors, logger);

  if (errors.length > 0 && !options.alwaysWriteTests) {
    logger.error(isCheck ? NOTHING_CHECKED : NOTHING_WRITTEN);
    return 1;
  }
  if (!isCheck) {
    logWritten(artifacts, options, logger);
    return 0;
  }
  logCheck(artifacts, options, logger);
  const isUpToDate = artifacts.changed.length === 0 && artifacts.drift.length === 0;
  return isUpToDate ? 0 : 1;
}
