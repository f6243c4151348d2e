import type { GeneratedSuite } from "../generation/generated-suite.ts";
import type { Warn } from "../model/report.ts";
import { token } from "../model/token.ts";
import type { ApiDocument } from "../spec/document.ts";

/** The output folder. What is written appears there only once the whole run has succeeded. */
export interface OutputFiles {
  /** The name is relative to the folder, and cannot lead out of it. The content may come in pieces. */
  write(name: string, content: string | Iterable<string>): void;
}

/** What a generator has to work with. */
export interface ArtifactContext {
  readonly document: ApiDocument;
  /** The `generatorOptions` of the config, unchecked. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly files: OutputFiles;
  readonly warn: Warn;
}

/** Writes suites. `--generator` chooses one by its id. */
export interface ArtifactGenerator {
  readonly id: string;
  /** The suites come sorted by name. They are made as they are taken, and can be taken once. */
  generate(suites: Iterable<GeneratedSuite>, context: ArtifactContext): void | Promise<void>;
}

/** The generators that `--generator` can choose from. */
export const ARTIFACT_GENERATOR = token<ArtifactGenerator>("ArtifactGenerator");
