import { injectable } from "tsyringe";
import * as v from "valibot";
import { nonEmptyText, section } from "../../config/fields.ts";
import { parseOptions } from "../../config/parse-options.ts";
import { stringifyJson } from "../../data/json.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import type { ArtifactContext, ArtifactGenerator } from "../artifact-generator.ts";

const optionsSchema = section({ outputFileName: v.optional(nonEmptyText, "test-suites.json") });

/** Writes the suites as data. */
@injectable()
export class TestSuiteWriter implements ArtifactGenerator {
  readonly id = "test-suite-writer";

  generate(suites: Iterable<GeneratedSuite>, { options, files }: ArtifactContext): void {
    files.write(parseOptions(optionsSchema, options, "Generator options").outputFileName, asJson(suites, "    "));
  }
}

function* asJson(suites: Iterable<GeneratedSuite>, indent: string): Iterable<string> {
  let separator = "{";
  for (const { suite } of suites) {
    yield separator + stringifyJson({ [suite.operationName]: suite }, indent).slice(1, -2);
    separator = ",";
  }
  yield separator === "{" ? "{}\n" : "\n}\n";
}
