import { memoize } from "../data/collections.ts";
import { SchemaExampleValueGenerator } from "../example-value/generator.ts";
import type { GenerationPass } from "../generation/generation.ts";
import { LOGGER } from "../model/logger.ts";
import { buildCatalog } from "../resources/catalog.ts";
import { Plan } from "../run/cases/plan.ts";
import { readSavedSuites } from "../run/cases/planned-suite.ts";
import { CHECK } from "../run/checks/check.ts";
import { createApiClient } from "../run/client/api-client.ts";
import { CREDENTIAL_SOURCE } from "../run/client/credentials/credential-source.ts";
import { REQUEST_HOOK } from "../run/client/credentials/request-hook.ts";
import { describeDryRun } from "../run/dry-run.ts";
import { readCheckSettings } from "../run/findings/check-settings.ts";
import { Inspection } from "../run/findings/inspection.ts";
import { LearnedFile } from "../run/learned/learned-file.ts";
import type { RequestTemplate } from "../run/provision/prepared-request.ts";
import { createProvisioner, type Provisioner } from "../run/provision/provisioner.ts";
import { RESOURCE_RECIPE } from "../run/provision/resource-recipe.ts";
import { ResultWriter } from "../run/report/results.ts";
import type { RunReport } from "../run/report/run-report.ts";
import { listReportFiles, mayShowPasses, writeReportFiles } from "../run/reporters/report-files.ts";
import { REPORTER } from "../run/reporters/reporter.ts";
import type { RunControls } from "../run/run-event.ts";
import { Runner } from "../run/runner.ts";
import type { Operation } from "../spec/document.ts";
import type { Job } from "./job.ts";

/** A run whose settings have been checked, and that has sent nothing yet. */
export interface OpenedRun {
  readonly baseUrl: string;
  /** Sends the requests, cleans up, and then writes the files that the settings ask for. */
  start(controls: RunControls, onCleanedUp?: () => void): Promise<RunReport>;
}

/**
 * Both `runSuites` and the `run` command come here. A slip in the settings is found before it costs
 * a run. `reader` says who gets the report that `start` gives back.
 */
export function openRun(job: Job, reader: "terminal" | "program"): OpenedRun {
  const { options, document, scope, generation } = job;
  const files = listReportFiles(options.run.reports, scope.resolveAll(REPORTER));
  const learnedFile =
    options.run.saveLearned === undefined ? undefined : LearnedFile.open(options.run.saveLearned);
  const pass = generation.open(document);
  const provisioner = provisionJob(job, pass);
  const { client } = provisioner.context;
  const inspection = new Inspection(
    readCheckSettings(options.run, scope.resolveAll(CHECK), client.hasOtherUser),
  );
  const plan = planJob(job, pass);
  const writer = new ResultWriter(provisioner, reader === "program" || files.some(mayShowPasses));
  return {
    baseUrl: client.baseUrl,
    async start(controls, onCleanedUp) {
      const outcome = await new Runner(plan, provisioner, inspection, writer, controls).run();
      onCleanedUp?.();
      const report = { ...outcome, errors: [...generation.report.errors, ...outcome.errors] };
      const writeErrors = await writeReportFiles(files, report, document, scope.resolve(LOGGER));
      const learningErrors = learnedFile?.save(provisioner, options, scope.resolve(LOGGER)) ?? [];
      return { ...report, errors: [...report.errors, ...writeErrors, ...learningErrors] };
    },
  };
}

/** The lines that say what a run would make, send and hold back. */
export function rehearseRun(job: Job): string[] {
  const { options, document, generation } = job;
  const pass = generation.open(document);
  return describeDryRun(planJob(job, pass), {
    document,
    catalog: buildCatalog(document, options.resources),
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

function provisionJob({ options, document, scope }: Job, pass: GenerationPass): Provisioner {
  const findTemplate = memoize((operation: Operation): RequestTemplate | null => {
    const generated = pass.filters.allowsRequests(operation)
      ? pass.generateUnreported(operation)
      : undefined;
    if (generated?.validCase === undefined) {
      return null;
    }
    return { operation, validCase: generated.validCase, encode: generated.encode };
  });
  return createProvisioner({
    options,
    document,
    client: createApiClient(
      options,
      scope.resolveAll(CREDENTIAL_SOURCE),
      document.operations,
      scope.resolveAll(REQUEST_HOOK),
    ),
    catalog: buildCatalog(document, options.resources),
    values: scope.resolve(SchemaExampleValueGenerator),
    pluginRecipes: scope.resolveAll(RESOURCE_RECIPE),
    findTemplate: (operation) => findTemplate(operation) ?? undefined,
  });
}
