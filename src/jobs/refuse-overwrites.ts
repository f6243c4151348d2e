import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { UsageError } from "../model/errors.ts";
import type { ReportFile } from "../run/reporters/report-files.ts";
import type { Job } from "./job.ts";

/** Two names may lead to one file, by a link or by letter case. */
function identify(path: string): string {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return ino === 0n ? resolve(path) : `${dev} ${ino}`;
  } catch {
    return resolve(path);
  }
}

/** A report with the path of an input would destroy it, so that is an error before anything is sent. */
export function refuseOverwrites(
  reports: readonly ReportFile[],
  { options, document }: Job,
  configFile: string | undefined,
): void {
  const { run } = options;
  const documents = [document.source, ...(document.listFiles?.() ?? []), ...options.overlays];
  const { certFile, keyFile } = run.clientCertificate;
  const readOnly = [
    ...documents,
    options.testGenerationSettings.changedSince,
    ...options.plugins,
    ...run.suiteFiles,
    run.caFile,
    certFile,
    keyFile,
  ];
  const inputs = [...readOnly, configFile, run.accepted, run.saveLearned, run.journal];
  const refuse = (
    flag: string,
    path: string | undefined,
    others: readonly (string | undefined)[],
  ): void => {
    const input = path && others.find((other) => other && identify(other) === identify(path));
    if (input) {
      throw new UsageError(
        `${flag} would overwrite ${input}, which the run reads. Name another file.`,
      );
    }
  };
  for (const { reporter, path } of reports) {
    refuse(`--report ${reporter.id}`, path, inputs);
    // Each JSON or YAML file of a folder of suites is an input.
    const isSuite = /\.(json|ya?ml)$/i.test(path) && identify(path) !== resolve(path);
    refuse(`--report ${reporter.id}`, isSuite ? dirname(path) : undefined, run.suiteFiles);
  }
  refuse("--journal", run.journal, [...readOnly, configFile, run.accepted]);
  refuse("--save-learned", run.saveLearned, [...readOnly, run.accepted, run.journal]);
}
