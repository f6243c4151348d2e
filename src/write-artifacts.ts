import { didYouMean } from "./data/suggest.ts";
import type { OperationListener } from "./generation/generation.ts";
import type { Job } from "./job.ts";
import { UsageError } from "./model/errors.ts";
import { ARTIFACT_GENERATOR, type ArtifactGenerator } from "./output/artifact-generator.ts";
import { CoverageFile } from "./output/coverage-file.ts";
import { StagedFiles } from "./output/staged-files.ts";

/** Runs the chosen generator, and gives the paths that were written: none after an error, unless `alwaysWriteTests`. */
export async function writeArtifacts(job: Job, listener: OperationListener = () => {}): Promise<string[]> {
  const { options, document, generation, warn } = job;
  const generator = chosenGenerator(job);
  const coverage = options.coverageFile === undefined ? undefined : new CoverageFile(options.coverageFile, document);
  const files = new StagedFiles(options.outputDir);
  const suites = generation.suites(document, (operation, generated) => {
    coverage?.add(operation, generated);
    listener(operation, generated);
  });
  try {
    await generator.generate(suites, { document, options: options.generatorOptions, files, warn });
    if (generation.report.errors.length > 0 && !options.alwaysWriteTests) return [];
    if (coverage) files.writeAt(coverage.path, coverage.content(generation.report.coverage));
    return files.commit();
  } finally {
    files.discard();
  }
}

function chosenGenerator({ scope, options }: Job): ArtifactGenerator {
  const generators = scope.resolveAll<ArtifactGenerator>(ARTIFACT_GENERATOR);
  const generator = generators.find(({ id }) => id === options.generator);
  if (generator) return generator;
  const ids = generators.map(({ id }) => id);
  throw new UsageError(
    `Unknown generator "${options.generator}".${didYouMean(options.generator, ids) || ` There are: ${ids.join(", ")}.`}`,
  );
}
