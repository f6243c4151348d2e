import { InputError } from "../../model/errors.ts";
import type { ArtifactContext } from "../artifact-generator.ts";
import type { SuiteMerger } from "./merge/suite-merger.ts";
import type { SuiteWriterOptions } from "./options.ts";
import type { SavedFile } from "./saved/saved-file.ts";
import type { Layout } from "./text/layout.ts";
import type { Patch } from "./text/patch.ts";

/** What both output modes work with. */
export interface Writing {
  readonly options: SuiteWriterOptions;
  readonly context: ArtifactContext;
  /** That of new files. */
  readonly layout: Layout;
  readonly merger: SuiteMerger;
  readonly patch: Patch;
}

export function cannotMerge(place: string, fault: string): InputError {
  return new InputError(`${place}: ${fault}, so nothing can be merged into it. writeMode=OVERWRITE replaces the file.`);
}

export function warnOfRewrite({ path, warn }: SavedFile, { format }: Layout): void {
  warn(`${path} is written anew as ${format}, with its values but without its comments.`);
}
