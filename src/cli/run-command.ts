import { printable } from "../data/escapes.ts";
import { type Job, openJob } from "../jobs/job.ts";
import { openRun, rehearseRun } from "../jobs/run-job.ts";
import { describeError, UsageError } from "../model/errors.ts";
import type { Logger } from "../model/logger.ts";
import { describeShortfall } from "../run/report/reach.ts";
import type { RunReport } from "../run/report/run-report.ts";
import { terminalReport } from "../run/reporters/terminal.ts";
import { logChanges } from "./change-summary.ts";
import type { Flags } from "./flags.ts";
import { RunProgress } from "./run-progress.ts";
import { setUp } from "./setup.ts";
import { logErrors, logWarnings } from "./summary.ts";

const SIGNAL_EXIT_CODES = { SIGINT: 130, SIGTERM: 143 } as const;
const API_FAILED = 1;
const COULD_NOT_TEST = 2;
/** A second signal ends the process at once, unless it is the echo from a wrapper such as npx. */
const ECHO_MS = 500;

export async function runCommand(flags: Flags): Promise<number> {
  try {
    const { options, container, logger } = await setUp(flags);
    const job = await openJob(container, options);
    logChanges(job, logger);
    return flags.has("dry-run") ? rehearse(job, logger) : await run(job, logger);
  } catch (thrown) {
    // Exit 1 has to mean that the API failed a case.
    throw Object.assign(
      new UsageError(describeError(thrown)),
      thrown instanceof Error && { stack: thrown.stack },
    );
  }
}

function rehearse(job: Job, logger: Logger): number {
  const lines = rehearseRun(job);
  const { errors } = job.generation.report;
  logWarnings(job, logger);
  print(printable(`${lines.join("\n")}\n`));
  logErrors(errors, logger);
  return errors.length > 0 ? COULD_NOT_TEST : 0;
}

async function run(job: Job, logger: Logger): Promise<number> {
  const { options, generation } = job;
  const opened = openRun(job, "terminal");
  logWarnings(job, logger);
  const earlyWarnings = generation.report.warnings.length;
  logger.info(
    `Sending requests to ${opened.baseUrl}. A faulty server may act on an invalid request.`,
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
  if (shortfall !== undefined) {
    return COULD_NOT_TEST;
  }
  if (report.findings.some(({ failsRun }) => failsRun)) {
    return API_FAILED;
  }
  return obstacle !== undefined || report.errors.length > 0 ? COULD_NOT_TEST : 0;
}

/** A reader such as `head` may leave early. */
function print(text: string): void {
  process.stdout.on("error", () => {}).write(text);
}

/** The reason of the abort is the exit code for the signal that came. */
function abortOnSignals(onFirstSignal: () => void): AbortSignal {
  const controller = new AbortController();
  let firstTime: number | undefined;
  for (const [name, code] of Object.entries(SIGNAL_EXIT_CODES)) {
    process.on(name, () => {
      if (firstTime === undefined) {
        onFirstSignal();
      }
      firstTime ??= Date.now();
      if (Date.now() - firstTime > ECHO_MS) {
        process.exit(code);
      }
      controller.abort(code);
    });
  }
  return controller.signal;
}

function findObstacle({ stopped, summary, reach }: RunReport): string | undefined {
  if (stopped !== null) {
    return stopped;
  }
  const hasProvedNothing =
    summary.passed + summary.failed === 0 && (summary.cases > 0 || reach.reached === 0);
  return hasProvedNothing ? "No case was conclusive." : undefined;
}
