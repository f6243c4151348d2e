import { nearestOrAll } from "../data/suggest.ts";
import type { OperationListener } from "../generation/generation.ts";
import { UsageError } from "../model/errors.ts";
import {
  ARTIFACT_GENERATOR,
  type ArtifactGenerator,
  type Drift,
} from "../output/artifact-generator.ts";
import { CoverageFile } from "../output/coverage-file.ts";
import { HarGenerator } from "../output/har-generator.ts";
import { StagedFiles } from "../output/staged-files.ts";
import { TestSuiteWriter } from "../output/suite-writer/test-suite-writer.ts";
import type { Operation } from "../spec/document.ts";
import type { Job } from "./job.ts";

/** What a generator did to the files. After an error it does nothing, unless `alwaysWriteTests`. */
export interface Artifacts {
  /** The paths that were created, replaced or removed; under `check`, those that would be. */
  readonly changed: readonly string[];
  readonly drift: readonly Drift[];
}

/** Runs the chosen generator. With `check`, nothing is written. */
export async function writeArtifacts(
  job: Job,
  listener?: OperationListener,
  check = false,
): Promise<Artifacts> {
  const { options, document, generation, warn } = job;
  const { report } = generation;
  const generator = chosenGenerator(job);
  const coverage =
    options.coverageFile === undefined
      ? undefined
      : new CoverageFile(options.coverageFile, document);
  const files = new StagedFiles(options.outputDir, check);
  const incomplete = new Set<string>();
  const drift: Drift[] = [];
  const reportDrift = (found: Drift): void => void drift.push(found);
  // These two are done with a suite before they take the next. Any other generator may come back to
  // an operation.
  const isStreaming = generator instanceof TestSuiteWriter || generator instanceof HarGenerator;
  let previous: Operation | undefined;
  const suites = generation.suites(document, (operation, generated) => {
    if (!generated || report.operations.partial.at(-1) === operation.name) {
      incomplete.add(operation.name);
    }
    coverage?.add(operation, generated);
    listener?.(operation, generated);
    if (isStreaming) {
      previous?.release?.();
    }
    previous = operation;
  });
  try {
    await generator.generate(suites, {
      document,
      options: options.generatorOptions,
      files,
      warn,
      incomplete,
      reportDrift,
      keepSaved: (isSaved) => generation.keepSaved(isSaved),
    });
    if (report.errors.length > 0 && !options.alwaysWriteTests) {
      return { changed: [], drift: [] };
    }
    if (coverage) {
      files.writeAt(coverage.path, coverage.content(report.coverage));
    }
    files.commit();
    return { changed: [...files.changed], drift };
  } finally {
    files.discard();
  }
}

function chosenGenerator({ scope, options }: Job): ArtifactGenerator {
  const generators = scope.resolveAll<ArtifactGenerator>(ARTIFACT_GENERATOR);
  const generator = generators.find(({ id }) => id === options.generator);
  if (generator) {
    return generator;
  }
  const ids = generators.map(({ id }) => id);
  throw new UsageError(
    `Unknown generator "${options.generator}".${nearestOrAll(options.generator, ids)}`,
  );
}
