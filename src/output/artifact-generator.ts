import type { GeneratedSuite } from "../generation/generated-suite.ts";
import type { Warn } from "../model/report.ts";
import { token } from "../model/token.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";

/**
 * The output folder. Names are relative to it, and cannot lead out of it. Changes appear only once
 * the whole run has succeeded, and never under `--check`. A file that is neither written nor
 * removed is kept.
 */
export interface OutputFiles {
  /**
   * The content may come in pieces, and text is saved as UTF-8. A file that has this content is not
   * touched.
   */
  write(name: string, content: string | Iterable<string | Uint8Array>): void;
  remove(name: string): void;
  /** Whether the file was there before this run. */
  exists(name: string): boolean;
  /** The text that the file had before this run, if it was there. */
  read(name: string): string | undefined;
  /** Where a file is, for messages and for reading it in some other way. */
  pathOf(name: string): string;
}

/** A saved case that the document has moved away from. */
export interface Drift {
  /**
   * No longer generated, and kept (`stale`) or removed (`pruned`); or kept, and at odds with the
   * document.
   */
  readonly kind: "stale" | "pruned" | "outdated";
  readonly file: string;
  readonly operationName: string;
  readonly caseName: string;
  /** As it reads after the case's name, such as `is no longer generated`. */
  readonly reason: string;
}

/** What a generator has to work with. */
export interface ArtifactContext {
  readonly document: ApiDocument;
  /** The `generatorOptions` of the config, unchecked. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly files: OutputFiles;
  readonly warn: Warn;
  /**
   * The operations that a filter or an error cost their suite, or a part of it. It grows as the
   * suites are taken.
   */
  readonly incomplete: ReadonlySet<string>;
  /**
   * @internal For a generator that writes a file of many operations anew. Under `changedSince`,
   * those that the file has now are generated too, so that it loses none. Call it before any suite
   * is taken.
   */
  keepSaved?(isSaved: (operation: Operation) => boolean): void;
  /** Drift is counted in the summary, and fails `--check`. */
  reportDrift(drift: Drift): void;
}

/** Writes suites. `--generator` chooses one by its id. */
export interface ArtifactGenerator {
  readonly id: string;
  /** The suites come sorted by name. They are made as they are taken, and can be taken once. */
  generate(suites: Iterable<GeneratedSuite>, context: ArtifactContext): void | Promise<void>;
}

/** The generators that `--generator` can choose from. */
export const ARTIFACT_GENERATOR = token<ArtifactGenerator>("ArtifactGenerator");
