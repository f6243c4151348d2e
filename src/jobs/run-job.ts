import type { GenerationPass } from "../generation/generation.ts";
import { LOGGER } from "../model/logger.ts";
import { describeDryRun } from "../policy/dry-run.ts";
import { buildCatalog } from "../resources/catalog.ts";
import type { ShardedSuite } from "../run/cases/plan.ts";
import { Plan } from "../run/cases/plan.ts";
import { readSavedSuites } from "../run/cases/planned-suite.ts";
import { CHECK } from "../run/checks/check.ts";
import { LearnedFile } from "../run/discover/learned/learned-file.ts";
import { readCheckSettings } from "../run/findings/check-settings.ts";
import { Inspection } from "../run/findings/inspection.ts";
import { ResultWriter } from "../run/report/results.ts";
import type { RunReport } from "../run/report/run-report.ts";
import { listReportFiles, mayShowPasses, writeReportFiles } from "../run/reporters/report-files.ts";
import { REPORTER } from "../run/reporters/reporter.ts";
import type { RunControls } from "../run/run-event.ts";
import type { RunParts } from "../run/runner.ts";
import { Runner } from "../run/runner.ts";
import type { Job } from "./job.ts";
import { checkEarlierJournals, openEngine } from "./open-engine.ts";
import { refuseOverwrites } from "./refuse-overwrites.ts";

/** A run whose settings have been checked, and that has sent nothing yet. */
export interface OpenedRun {
  readonly baseUrl: string;
  readonly mark: string;
  readonly seed: number;
  /** Sends the requests, cleans up, and then writes the files that the settings ask for. */
  start(controls: RunControls, onCleanedUp?: () => void): Promise<RunReport>;
}

/**
 * Both `runSuites` and the `run` command come here. A slip in the settings is found before it costs
 * a run. `reader` says who gets the report that `start` gives back.
 */
export function openRun(job: Job, reader: "terminal" | "program", configFile?: string): OpenedRun {
  const { options, document, scope, generation } = job;
  const files = listReportFiles(options.run.reports, scope.resolveAll(REPORTER));
  refuseOverwrites(files, job, configFile);
  const learnedFile =
    options.run.saveLearned === undefined ? undefined : LearnedFile.open(options.run.saveLearned);
  const pass = generation.open(document);
  const { engine, seed, journalFile } = openEngine(job, pass);
  const { client, fresh } = engine.context;
  checkEarlierJournals(job, client.baseUrl);
  const inspection = new Inspection(
    readCheckSettings(options.run, scope.resolveAll(CHECK), client),
  );
  const plan = planJob(job, pass);
  const writer = new ResultWriter(engine, reader === "program" || files.some(mayShowPasses));
  return {
    baseUrl: client.baseUrl,
    mark: fresh.mark,
    seed,
    async start(controls, onCleanedUp) {
      const complete = (outcome: RunReport): RunReport => ({
        ...outcome,
        errors: [...generation.report.errors, ...outcome.errors],
        ...(outcome.findings.length > 0 &&
          files.length + Number(reader === "program") > 0 && { document: document.snapshot?.() }),
      });
      const parts: RunParts = {
        ...{ plan, engine, inspection, writer, seed },
        onStopped: async (first) => void (await writeReportFiles(files, complete(first), document)),
        onCleanedUp: (hasWorkLeft) => journalFile.close(!hasWorkLeft),
      };
      const report = complete(await new Runner(parts, controls).run());
      onCleanedUp?.();
      const writeErrors = await writeReportFiles(files, report, document, scope.resolve(LOGGER));
      const learningErrors =
        learnedFile?.save(engine, report.reach, options, scope.resolve(LOGGER)) ?? [];
      return { ...report, errors: [...report.errors, ...writeErrors, ...learningErrors] };
    },
  };
}

/** The lines that say what a run would make, send and hold back. */
export function rehearseRun(job: Job): string[] {
  const { options, document, generation } = job;
  const pass = generation.open(document);
  const [plan, catalog] = [planJob(job, pass), buildCatalog(document, options.resources)];
  function* listSuites(): Iterable<ShardedSuite> {
    for (const operation of plan.listStages(catalog).flat()) {
      yield* plan.takeSuites(operation);
    }
  }
  return describeDryRun(listSuites(), {
    document,
    catalog,
    settings: options.testGenerationSettings,
    run: options.run,
    allowsRequests: (operation) => pass.filters.allowsRequests(operation),
  });
}

function planJob({ options, document, warn }: Job, pass: GenerationPass): Plan {
  const { suiteFiles, shard } = options.run;
  const saved = suiteFiles.length > 0 ? readSavedSuites(suiteFiles, document, warn) : undefined;
  return new Plan(document.operations, pass, saved, shard);
}
