import { injectable } from "tsyringe";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import type { ArtifactContext, ArtifactGenerator } from "../artifact-generator.ts";

/** Writes test code from Mustache templates. They and their engine are loaded only when it is chosen. */
@injectable()
export class TemplateGenerator implements ArtifactGenerator {
  readonly id = "template";

  async generate(suites: Iterable<GeneratedSuite>, context: ArtifactContext): Promise<void> {
    const { writeTestCode } = await import("./write-test-code.ts");
    writeTestCode(suites, context);
  }
}
