import { printable } from "../data/escapes.ts";
import { type Job, openJob } from "../jobs/job.ts";
import { openRun, rehearseRun } from "../jobs/run-job.ts";
import type { Logger } from "../model/logger.ts";
import { describeShortfall } from "../run/report/reach.ts";
import type { RunReport } from "../run/report/run-report.ts";
import { terminalReport } from "../run/reporters/terminal.ts";
import { logChanges } from "./change-summary.ts";
import type { Flags } from "./flags.ts";
import { RunProgress } from "./run-progress.ts";
import { abortOnSignals, failAsUsage, print } from "./server-commands.ts";
import { setUp } from "./setup.ts";
import { logErrors, logWarnings } from "./summary.ts";

const API_FAILED = 1;
const COULD_NOT_TEST = 2;
export function runCommand(flags: Flags): Promise<number> {
  return failAsUsage(async () => {
    const { options, container, logger, configFile } = await setUp(flags);
    const job = await openJob(container, options);
    logChanges(job, logger);
    return flags.has("dry-run") ? rehearse(job, logger) : run(job, logger, configFile);
  });
}

function rehearse(job: Job, logger: Logger): number {
  const lines = rehearseRun(job);
  const { errors } = job.generation.report;
  logWarnings(job, logger);
  print(printable(`${lines.join("\n")}\n`));
  logErrors(errors, logger);
  return errors.length > 0 ? COULD_NOT_TEST : 0;
}

async function run(job: Job, logger: Logger, configFile: string | undefined): Promise<number> {
  const { options, generation } = job;
  const opened = openRun(job, "terminal", configFile);
  logWarnings(job, logger);
  const earlyWarnings = generation.report.warnings.length;
  logger.info(
    `Sending requests to ${opened.baseUrl}, with the mark ${opened.mark} and the seed ${opened.seed}. A faulty server may act on an invalid request.`,
  );

  const progress = new RunProgress(logger, options.logLevel === "INFO");
  const signal = abortOnSignals(() => {
    progress.flush();
    if (options.run.allowWrites) {
      logger.info("Cleaning up. Interrupt again to leave at once.");
    }
  });
  const report = await opened
    .start({ signal, onEvent: (event) => progress.show(event) }, () => progress.flush())
    .finally(() => progress.flush());

  logWarnings(job, logger, earlyWarnings);
  print(terminalReport(report, process.stdout.isTTY && !process.env.NO_COLOR));
  logErrors(report.errors, logger);
  const hasNoChangeToTest = job.document.changes !== undefined && report.operations.length === 0;
  const obstacle = hasNoChangeToTest ? undefined : findObstacle(report);
  const shortfall = describeShortfall(report.reach, options.run.minReached);
  for (const message of [obstacle, shortfall]) {
    if (message !== undefined) {
      logger.error(message);
    }
  }

  if (signal.aborted) {
    return Number(signal.reason);
  }
  const isServerDown = report.findings.some(
    ({ places, failsRun }) => failsRun && places[0]?.rule === "server-down",
  );
  if (shortfall !== undefined && !isServerDown) {
    return COULD_NOT_TEST;
  }
  if (report.findings.some(({ failsRun }) => failsRun)) {
    return API_FAILED;
  }
  return obstacle !== undefined || report.errors.length > 0 ? COULD_NOT_TEST : 0;
}

function findObstacle({ stopped, summary, reach }: RunReport): string | undefined {
  if (stopped !== null) {
    return stopped;
  }
  const hasProvedNothing =
    summary.passed + summary.failed === 0 && (summary.cases > 0 || reach.reached === 0);
  return hasProvedNothing ? "No case was conclusive." : undefined;
}
