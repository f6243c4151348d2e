import type { TestCase } from "../../model/test-case.ts";
import type { Evidence } from "../../proof/ledger.ts";
import type { Input } from "../../resources/requests/inputs.ts";
import type { Operation } from "../../spec/document.ts";
import type { SentRequest } from "../execute/prepared-request.ts";
import type { ValueMismatch } from "../report/reach-report.ts";
import type { CaseResult, HttpResponse, ReportedRequest } from "../report/run-report.ts";

/** One request of a run, and its answer. */
export interface Exchange {
  /** A probe is a request that a check sent. */
  readonly kind: "valid" | "case" | "probe";
  readonly operation: Operation;
  readonly testCase: TestCase;
  /** What a case breaks, and where. */
  readonly evidence?: Evidence;
  /** What a case came to. */
  readonly judgement?: Pick<CaseResult, "verdict" | "cause" | "message">;
  readonly request: ReportedRequest;
  /** Absent where the server gave no answer. */
  readonly response?: HttpResponse;
  /** @internal The real values in a valid request that break the document's schemas. */
  readonly mismatches?: readonly ValueMismatch[];
  /** @internal All that it takes to describe its scenario. */
  readonly sent?: SentRequest;
  /** @internal Set where a crash has turned out to need no fault at all. */
  readonly culprit?: { readonly exchange: Exchange; readonly additions: readonly Input[] };
  /** @internal How long the server took. */
  readonly durationMs?: number;
  /** @internal The accepted writes that its answer depends on. */
  readonly after?: readonly Exchange[];
  /** @internal How a valid request differs from the usual one, where it is proved to crash for that. */
  readonly variation?: { readonly description: string; readonly inputs: readonly Input[] };
  /** @internal Whether the whole server was away after it. */
  readonly bringsServerDown?: boolean;
}
