import type { CaseResult, OperationResult } from "./report/run-report.ts";

/** What a run tells of its progress. Later releases may add kinds. */
export type RunEvent =
  /** It reads the lists that show what was there before. */
  | { readonly kind: "set-up"; readonly done: number; readonly total: number }
  /** A case has its verdict. `done` and `total` count operations. */
  | {
      readonly kind: "case";
      readonly done: number;
      readonly total: number;
      readonly result: CaseResult;
    }
  /** It has finished one of `total` operations. */
  | {
      readonly kind: "operation";
      readonly done: number;
      readonly total: number;
      readonly result: OperationResult;
    }
  /** The checks have sent their own requests to one more operation. */
  | { readonly kind: "probes"; readonly done: number; readonly total: number }
  /** The server has asked for a pause: of one operation, by its method and path, or else of all. */
  | {
      readonly kind: "pause";
      readonly done: number;
      readonly total: number;
      readonly operation: string | null;
      readonly seconds: number;
    }
  /** It removes what it has made. */
  | { readonly kind: "clean-up"; readonly done: number; readonly total: number };

/** How a caller follows a run, and stops it. */
export interface RunControls {
  /** Stops the run. It then cleans up, and still gives its report. */
  readonly signal?: AbortSignal;
  readonly onEvent?: (event: RunEvent) => void;
}
