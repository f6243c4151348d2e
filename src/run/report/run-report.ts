import type { GenerationError } from "../../model/errors.ts";
import type { HttpResponse, ReportedRequest } from "../client/http-messages.ts";
import type { FindingsReport } from "../findings/findings-report.ts";
import type { CleanUp, Reach, SetUpStep, ValueMismatch } from "./reach-report.ts";

export type { HttpResponse, ReportedRequest };

/** What a case came to. */
export type Verdict = "passed" | "failed" | "inconclusive" | "skipped";

export interface CausesByVerdict {
  passed: "confirmed" | "unconfirmed";
  failed: "accepted" | "rejected" | "server-error" | "unexpected-status" | "no-answer";
  inconclusive: "valid-refused" | "not-reached" | "rate-limited" | "unreachable";
  skipped: "no-credential" | "writes-not-allowed" | "held-back" | "unsendable" | "stopped";
}

/** Why a case has its verdict. Each cause belongs to one verdict. */
type Cause = CausesByVerdict[Verdict];

/** One thing that the document demands, and that a case breaks. */
export interface BrokenConstraint {
  readonly keyword: string;
  /** In words, such as `maximum: 99`. */
  readonly text: string;
  readonly pointer: string;
  /** The file, line, column and pointer. Only a failed case has it. */
  readonly place: string | null;
}

/** One case of a run. */
export interface CaseResult {
  readonly name: string;
  readonly rule: string | null;
  readonly verdict: Verdict;
  readonly cause: Cause;
  /** What happened, and what to do about it. Empty for a pass. */
  readonly message: string;
  readonly expectedStatusCode: number;
  readonly constraints: readonly BrokenConstraint[];
  /**
   * The part of the request that the case is about, with its value, such as
   * `query parameter limit = 101`.
   */
  readonly sent: string | null;
  readonly request: ReportedRequest | null;
  readonly response: HttpResponse | null;
  /**
   * A POSIX shell command that sends the request again. Only a failed or inconclusive case has one.
   */
  readonly curl: string | null;
  readonly durationMs: number;
}

/** The cases of one operation. */
export interface OperationResult {
  readonly operationName: string;
  readonly method: string;
  readonly path: string;
  /** The valid request that went first; `null` where none was sent. */
  readonly validRequest: Pick<CaseResult, "request" | "response" | "curl"> | null;
  readonly cases: readonly CaseResult[];
  /** Whether the server accepted a valid request. */
  readonly reached: boolean;
  /** The requests that made or found the resources which the valid request names, parents first. */
  readonly setUp: readonly SetUpStep[];
  /** What the valid request needed that the document leaves out, each in a sentence. */
  readonly repairs: readonly string[];
  /** @internal The optional inputs that the server demands. A body's `key` is a JSON pointer. */
  readonly requiredInputs?: readonly {
    readonly in: "query" | "header" | "body";
    readonly key: string;
  }[];
  /** The real values that break the document's own schema. */
  readonly mismatches: readonly ValueMismatch[];
}

/** The counts of a run. The unconfirmed cases are among the passed ones. */
export type RunSummary = Readonly<Record<"cases" | Verdict | "unconfirmed", number>>;

/** What a run against a server came to. It holds no secret, and the JSON report is exactly this. */
export interface RunReport extends FindingsReport {
  /** The version of the product. */
  readonly version: string;
  /** The title of the document. */
  readonly title: string;
  readonly baseUrl: string;
  /** In ISO 8601. */
  readonly startedAt: string;
  readonly durationMs: number;
  /** With `--seed`, it repeats the run's random choices. */
  readonly seed: number;
  /** The crashes and lost answers that did not come again. They fail nothing. */
  readonly unsteady: readonly {
    readonly operationName: string;
    readonly name: string;
    readonly message: string;
  }[];
  /** @internal The document in a packed form, for `replay`. A report without findings has none. */
  readonly document?: string;
  /** Why the run ended early; `null` if it did not. */
  readonly stopped: string | null;
  readonly reach: Reach;
  readonly cleanUp: CleanUp;
  readonly summary: RunSummary;
  /** What cost an operation some or all of its cases before anything was sent. */
  readonly errors: readonly GenerationError[];
  readonly operations: readonly OperationResult[];
}

export function countVerdicts(cases: readonly CaseResult[]): RunSummary {
  const summary = {
    cases: cases.length,
    passed: 0,
    unconfirmed: 0,
    failed: 0,
    inconclusive: 0,
    skipped: 0,
  };
  for (const { verdict, cause } of cases) {
    summary[verdict]++;
    if (cause === "unconfirmed") {
      summary.unconfirmed++;
    }
  }
  return summary;
}
