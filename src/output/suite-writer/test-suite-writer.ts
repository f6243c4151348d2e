import { inject, injectable } from "tsyringe";
import { OPTIONS, type TestGeneratorExecutionOptions } from "../../config/config.ts";
import { parseOptions } from "../../config/parse-options.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import type { ArtifactContext, ArtifactGenerator } from "../artifact-generator.ts";
import { SuiteMerger } from "./merge/suite-merger.ts";
import { type SuiteWriterOptions, suiteWriterOptions } from "./options.ts";
import { writeSingleFile } from "./single-file.ts";
import { loadPatch } from "./text/patch.ts";
import type { Format } from "./text/print.ts";

/** Writes the suites as JSON or YAML, and merges them with those that the files have. */
@injectable()
export class TestSuiteWriter implements ArtifactGenerator {
  readonly id = "test-suite-writer";

  constructor(@inject(OPTIONS) private readonly config: TestGeneratorExecutionOptions) {}

  async generate(suites: Iterable<GeneratedSuite>, context: ArtifactContext): Promise<void> {
    const options = parseOptions(suiteWriterOptions, context.options, "Generator options");
    const isSingleFile = options.outputMode === "SINGLE_FILE";
    const format = chooseFormat(options);
    const name = options.outputFileName ?? `test-suites.${format.toLowerCase()}`;
    const mayPatchYaml = format === "YAML" && (!isSingleFile || context.files.exists(name));
    const writeContext = {
      options,
      context,
      style: { format, indent: options.indent },
      patch: await loadPatch(mayPatchYaml),
      merger: new SuiteMerger(
        options,
        context,
        this.config.testGenerationSettings.validSecurityValues,
      ),
    };
    if (isSingleFile) {
      return writeSingleFile(name, suites, writeContext);
    }
    const { writeMultipleFiles } = await import("./multiple-files.ts");
    writeMultipleFiles(suites, writeContext);
  }
}

function chooseFormat({ format, outputMode, outputFileName = "" }: SuiteWriterOptions): Format {
  const isNamedYaml = outputMode === "SINGLE_FILE" && /\.ya?ml$/i.test(outputFileName);
  return format ?? (isNamedYaml ? "YAML" : "JSON");
}
