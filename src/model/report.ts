import type { GenerationError } from "./errors.ts";

/** Something that the user should know, but that did not stop the run. */
export interface Warning {
  message: string;
  /** The place in the document, as a JSON pointer. */
  pointer?: string;
}

export type Warn = (message: string, pointer?: string) => void;

/** What a run of the generator came to. */
export interface GenerationReport {
  /** Operation names, by how they ended. Those that a filter left out, or that have no case, are not tested. */
  operations: { successful: string[]; partial: string[]; failed: string[]; notTested: string[] };
  cases: number;
  /** The constraints of the operations that were generated, and how many of them some case breaks. */
  coverage: { constraints: number; covered: number };
  errors: GenerationError[];
  warnings: Warning[];
}
