import { inject, injectable } from "tsyringe";
import { OPTIONS, type TestGeneratorExecutionOptions } from "../../config/config.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { Generation } from "../../generation/generation.ts";
import type { ArtifactContext, ArtifactGenerator } from "../artifact-generator.ts";

/**
 * Writes test code from Mustache templates. They and their engine are loaded only when it is
 * chosen.
 */
@injectable()
export class TemplateGenerator implements ArtifactGenerator {
  readonly id = "template";

  constructor(
    @inject(OPTIONS) private readonly config: TestGeneratorExecutionOptions,
    @inject(Generation) private readonly generation: Generation,
  ) {}

  async generate(suites: Iterable<GeneratedSuite>, context: ArtifactContext): Promise<void> {
    const { writeTestCode } = await import("./write-test-code.ts");
    await writeTestCode(suites, context, { config: this.config, generation: this.generation });
  }
}
