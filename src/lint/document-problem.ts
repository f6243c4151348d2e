/**
 * An `error` breaks the specification or leaves a value impossible. After a `warning`, generation
 * goes on.
 */
export type Severity = "error" | "warning";

/** One thing that is wrong with a document. */
export interface DocumentProblem {
  readonly severity: Severity;
  readonly message: string;
  readonly file: string;
  /** Absent, as is the column, for a document that was given as parsed content. */
  readonly line?: number;
  readonly column?: number;
  /** A JSON pointer within `file`. */
  readonly pointer: string;
}

export type ReportProblem = (severity: Severity, message: string, pointer: string) => void;
