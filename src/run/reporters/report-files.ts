import { resolve } from "node:path";
import { nearestOrAll } from "../../data/suggest.ts";
import { describeError, type GenerationError, UsageError } from "../../model/errors.ts";
import type { Logger } from "../../model/logger.ts";
import { StagedFiles } from "../../output/staged-files.ts";
import type { ApiDocument } from "../../spec/document.ts";
import type { RunReport } from "../report/run-report.ts";
import { JunitReporter } from "./junit-reporter.ts";
import { MarkdownReporter } from "./markdown-reporter.ts";
import { OverlayReporter } from "./overlay-reporter.ts";
import type { Reporter } from "./reporter.ts";
import { SarifReporter } from "./sarif-reporter.ts";

export interface ReportFile {
  readonly reporter: Reporter;
  readonly path: string;
}

/**
 * The reports that were asked for. It is called before the run, so that a slip does not cost one.
 */
export function listReportFiles(
  wanted: Readonly<Record<string, string>>,
  reporters: readonly Reporter[],
): ReportFile[] {
  const paths = new Set<string>();
  return Object.entries(wanted).map(([id, path]) => {
    if (paths.has(resolve(path))) {
      throw new UsageError(`Two reports have the path ${path}.`);
    }
    paths.add(resolve(path));
    const reporter = reporters.find((candidate) => candidate.id === id);
    if (reporter) {
      return { reporter, path };
    }
    const ids = reporters.map((candidate) => candidate.id);
    throw new UsageError(`Unknown report "${id}".${nearestOrAll(id, ids)}`);
  });
}

/** These count or name the passed cases, and show nothing more of them. */
const BRIEF_REPORTERS: readonly unknown[] = [
  JunitReporter,
  MarkdownReporter,
  OverlayReporter,
  SarifReporter,
];

export function mayShowPasses({ reporter }: ReportFile): boolean {
  return !BRIEF_REPORTERS.includes(reporter.constructor);
}

/** One that fails does not cost the others. */
export async function writeReportFiles(
  files: readonly ReportFile[],
  report: RunReport,
  document: ApiDocument,
  logger?: Logger,
): Promise<GenerationError[]> {
  const errors: GenerationError[] = [];
  for (const file of files) {
    try {
      await writeReport(file, report, document);
      logger?.info(`Wrote ${file.path}`);
    } catch (thrown) {
      const message = `The report "${file.reporter.id}" failed: ${describeError(thrown)}`;
      errors.push({ operation: "The run", element: file.path, message });
    }
  }
  return errors;
}

async function writeReport(
  { reporter, path }: ReportFile,
  report: RunReport,
  document: ApiDocument,
): Promise<void> {
  const files = new StagedFiles(".");
  try {
    files.writeAt(path, await reporter.render(report, document));
    files.commit();
  } finally {
    files.discard();
  }
}
