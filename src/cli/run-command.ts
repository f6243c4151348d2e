import { type Job, openJob } from "../jobs/job.ts";
import { messageOf, UsageError } from "../model/errors.ts";
import type { Logger } from "../model/logger.ts";
import { createApiClient } from "../run/api-client.ts";
import { CHECK } from "../run/checks/check.ts";
import { CREDENTIAL_SOURCE } from "../run/credentials/credential-source.ts";
import { readCheckSettings } from "../run/findings/check-settings.ts";
import { Inspection } from "../run/findings/inspection.ts";
import { type Plan, planOf } from "../run/plan.ts";
import { type ReportFile, reportFilesOf, writeReport } from "../run/report-files.ts";
import { REPORTER } from "../run/reporter.ts";
import { operationLine, terminalReport } from "../run/reporters/terminal.ts";
import type { RunReport } from "../run/run-report.ts";
import { Runner } from "../run/runner.ts";
import type { Flags } from "./flags.ts";
import { ProgressBar } from "./progress-bar.ts";
import { setUp } from "./setup.ts";
import { logErrors, logWarnings } from "./summary.ts";

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 } as const;
const COULD_NOT_TEST = 2;
/** A second signal ends the process at once, unless it is the echo from a wrapper such as npx. */
const ECHO_MS = 500;
/** Against a fast server, a write for each line would slow the run. */
const LINES_EVERY_MS = 100;

export async function runCommand(flags: Flags): Promise<number> {
  try {
    return await run(flags);
  } catch (thrown) {
    // Exit 1 has to mean that the API failed a case.
    throw Object.assign(new UsageError(messageOf(thrown)), thrown instanceof Error && { stack: thrown.stack });
  }
}

async function run(flags: Flags): Promise<number> {
  const { options, container, logger } = await setUp(flags);
  const job = await openJob(container, options);
  const files = reportFilesOf(options.run.reports, job.scope.resolveAll(REPORTER));
  const client = createApiClient(options, job.scope.resolveAll(CREDENTIAL_SOURCE));
  const inspection = new Inspection(readCheckSettings(options.run, job.scope.resolveAll(CHECK), client.hasOtherUser));
  const runner = new Runner(options.run, client, inspection);
  const bar = new ProgressBar(job.document.operations.length, "operations", options.logLevel === "INFO");
  const plan = planOf(job, () => bar.advance());
  bar.clear();
  logWarnings(job, logger);

  const interruption = stopOnSignals(runner);
  const report = await send(runner, plan, job, logger);
  const hasColour = process.stdout.isTTY && !process.env.NO_COLOR;
  const areWritten = await writeReports(files, report, logger);
  // A reader such as `head` may leave early.
  process.stdout.on("error", () => {}).write(terminalReport(report, hasColour));
  logErrors(report.errors, logger);
  const obstacle = obstacleOf(report);
  if (obstacle) logger.error(obstacle);
  const isIncomplete = obstacle !== undefined || report.errors.length > 0 || !areWritten;
  return interruption() ?? (report.findings.some(({ failsRun }) => failsRun) ? 1 : isIncomplete ? COULD_NOT_TEST : 0);
}

/** Gives a way to ask for the exit code of the signal that came, if any did. */
function stopOnSignals(runner: Runner): () => number | undefined {
  let first: { code: number; time: number } | undefined;
  for (const [signal, code] of Object.entries(EXIT_CODES)) {
    process.on(signal, () => {
      first ??= { code, time: Date.now() };
      if (Date.now() - first.time > ECHO_MS) process.exit(code);
      runner.stop("The run was interrupted.");
    });
  }
  return () => first?.code;
}

function send(runner: Runner, plan: Plan, { options }: Job, logger: Logger): Promise<RunReport> {
  const total = plan.suites.reduce((sum, { suite }) => sum + suite.testCases.length, 0);
  logger.info(`Sending ${total} cases to ${runner.baseUrl}. A faulty server may act on an invalid request.`);
  const bar = new ProgressBar(total, "cases", options.logLevel === "INFO");
  const lines: string[] = [];
  const flush = (): void => {
    if (lines.length > 0) logger.info(lines.splice(0).join("\n"));
  };
  const timer = setInterval(flush, LINES_EVERY_MS);
  return runner
    .run(plan, {
      onCase: () => bar.advance(),
      onOperation: (result) => process.stderr.isTTY || lines.push(operationLine(result)),
    })
    .finally(() => {
      clearInterval(timer);
      flush();
      bar.clear();
    });
}

/** One that fails does not cost the others. */
async function writeReports(files: readonly ReportFile[], report: RunReport, logger: Logger): Promise<boolean> {
  let areWritten = true;
  for (const file of files) {
    try {
      await writeReport(file, report);
      logger.info(`Wrote ${file.path}`);
    } catch (thrown) {
      logger.error(`The report "${file.reporter.id}" failed: ${messageOf(thrown)}`);
      areWritten = false;
    }
  }
  return areWritten;
}

function obstacleOf({ stopped, summary }: RunReport): string | undefined {
  return stopped ?? (summary.passed + summary.failed === 0 ? "No case was conclusive." : undefined);
}
