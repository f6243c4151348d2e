import { inject, injectable } from "tsyringe";
import { OPTIONS, type TestGeneratorExecutionOptions } from "../../config/config.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { Generation } from "../../generation/generation.ts";
import type { ArtifactContext, ArtifactGenerator } from "../artifact-generator.ts";

/** Writes a Postman collection. The code that does so is loaded only when it is chosen. */
@injectable()
export class PostmanGenerator implements ArtifactGenerator {
  readonly id = "postman";

  constructor(
    @inject(OPTIONS) private readonly config: TestGeneratorExecutionOptions,
    @inject(Generation) private readonly generation: Generation,
  ) {}

  async generate(suites: Iterable<GeneratedSuite>, context: ArtifactContext): Promise<void> {
    const { writeCollection } = await import("./write-collection.ts");
    await writeCollection(suites, context, { config: this.config, generation: this.generation });
  }
}
