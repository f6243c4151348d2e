import { InputError } from "../../model/errors.ts";
import type { ArtifactContext } from "../artifact-generator.ts";
import type { SuiteMerger } from "./merge/suite-merger.ts";
import type { SuiteWriterOptions } from "./options.ts";
import type { SavedFile } from "./saved/saved-file.ts";
import type { Patch } from "./text/patch.ts";
import type { FileStyle } from "./text/print.ts";

/** What both output modes work with. */
export interface WriteContext {
  readonly options: SuiteWriterOptions;
  readonly context: ArtifactContext;
  /** The style of a new file. An existing file keeps its own. */
  readonly style: FileStyle;
  readonly merger: SuiteMerger;
  readonly patch: Patch;
}

export function cannotMerge(place: string, problem: string): InputError {
  return new InputError(
    `${place}: ${problem}, so nothing can be merged into it. writeMode=OVERWRITE replaces the file.`,
  );
}

export function warnAboutRewrite({ path, warn }: SavedFile, { format }: FileStyle): void {
  warn(`${path} is written anew as ${format}, with its values but without its comments.`);
}
