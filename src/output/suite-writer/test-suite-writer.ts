import { injectable } from "tsyringe";
import { parseOptions } from "../../config/parse-options.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import type { ArtifactContext, ArtifactGenerator } from "../artifact-generator.ts";
import { SuiteMerger } from "./merge/suite-merger.ts";
import { suiteWriterOptions } from "./options.ts";
import { writeSingleFile } from "./single-file.ts";
import { loadPatch } from "./text/patch.ts";

/** Writes the suites as JSON or YAML, and merges them with those that the files have. */
@injectable()
export class TestSuiteWriter implements ArtifactGenerator {
  readonly id = "test-suite-writer";

  async generate(suites: Iterable<GeneratedSuite>, context: ArtifactContext): Promise<void> {
    const options = parseOptions(suiteWriterOptions, context.options, "Generator options");
    const isSingle = options.outputMode === "SINGLE_FILE";
    const format = options.format ?? (isSingle && /\.ya?ml$/i.test(options.outputFileName ?? "") ? "YAML" : "JSON");
    const name = options.outputFileName ?? `test-suites.${format.toLowerCase()}`;
    const patch = await loadPatch(format === "YAML" && (!isSingle || context.files.exists(name)));
    const layout = { format, indent: options.indent };
    const writing = { options, context, layout, patch, merger: new SuiteMerger(options, context) };
    if (isSingle) writeSingleFile(name, suites, writing);
    else (await import("./multiple-files.ts")).writeMultipleFiles(suites, writing);
  }
}
