import type { GenerationError } from "./errors.ts";

/** Something that the user should know, but that did not stop the run. */
export interface Warning {
  message: string;
  /** The place in the document, as a JSON pointer. */
  pointer?: string;
}

export type Warn = (message: string, pointer?: string) => void;

/**
 * The constraints of the operations that were generated, each counted once for a parameter or a
 * body.
 */
export interface Coverage {
  constraints: number;
  /** How many of them some case breaks. */
  covered: number;
  /** Not among `constraints`: those that no case can break, such as `type: string` in a query. */
  unbreakable: number;
}

/** The outcome of generating the suites of a document. */
export interface GenerationReport {
  /**
   * Operation names, by how they ended. Those that a filter left out, or that have no case, are not
   * tested.
   */
  operations: { successful: string[]; partial: string[]; failed: string[]; notTested: string[] };
  cases: number;
  coverage: Coverage;
  errors: GenerationError[];
  warnings: Warning[];
}
