import type { Scenario } from "../../scenario/scenario.ts";
import type { AMENDMENTS, Amendment } from "../checks/amendment.ts";
import type { HttpResponse, ReportedRequest } from "../client/http-messages.ts";
import type { SetUpStep } from "../report/reach-report.ts";

/** What kind of bug a finding is. Findings are ranked in this order. */
export type FindingCategory =
  "access-control" | "crash" | "behaviour" | "accepted-input" | "document";

/** A place in the document. */
export interface DocumentLocation {
  readonly file: string;
  readonly line: number | null;
  readonly column: number | null;
  readonly pointer: string;
}

/** One place where a finding shows. The file of accepted findings lists these. */
export interface FindingPlace {
  readonly operationName: string;
  /**
   * The method and path, then the part of the request or the answer, as in
   * `GET /pots, query parameter limit`.
   */
  readonly name: string;
  readonly rule: string;
  readonly location: DocumentLocation;
  /** The requests that showed it. */
  readonly count: number;
  /** The names of the operation's failed cases among them. */
  readonly cases: readonly string[];
  readonly accepted: boolean;
  readonly failsRun: boolean;
}

/** The smallest request that shows a finding. */
export interface FindingExample {
  /** The name of its place. */
  readonly place: string;
  readonly detail: string | null;
  /** The commands that make or find the resources which it names, and keep their ids in variables. */
  readonly setUp: readonly SetUpStep[];
  readonly request: ReportedRequest;
  readonly response: HttpResponse | null;
  readonly curl: string;
}

/** One thing to mend. */
export interface Finding {
  readonly check: string;
  readonly category: FindingCategory;
  readonly title: string;
  /** The same in every run that finds this cause. */
  readonly fingerprint: string;
  /** The names of the operations that show it. */
  readonly operations: readonly string[];
  /** Whether the file of accepted findings covers all its places. */
  readonly accepted: boolean;
  /** Whether it makes the exit code 1. */
  readonly failsRun: boolean;
  /** The requests that showed it. */
  readonly count: number;
  /** That of the example. */
  readonly location: DocumentLocation;
  readonly places: readonly FindingPlace[];
  readonly example: FindingExample;
  /** The example as plain data, which `replay` plays on any server. */
  readonly scenario: Scenario;
  /** The example's commands, as one script for a POSIX shell. */
  readonly script: string;
  /** @internal */
  readonly [AMENDMENTS]?: readonly Amendment[];
}

/** A request that a check sent. */
export interface ProbeResult {
  readonly check: string;
  readonly operationName: string;
  readonly name: string;
  readonly method: string;
  readonly url: string;
  /** `null` where the server gave no answer. */
  readonly status: number | null;
}

/** A place in the file of accepted findings that was tested, and showed nothing. */
interface StaleAcceptance {
  readonly check: string;
  readonly rule: string | null;
  readonly place: string;
}

/** How many things of one kind a check has met, and of how many it could tell right from wrong. */
export interface JudgedCount {
  readonly check: string;
  /** Such as `field`, `filter` or `list`. */
  readonly unit: string;
  readonly judged: number;
  readonly total: number;
}

/** What the checks of a run came to. */
export interface FindingsReport {
  /** The gravest first, and the accepted ones last. */
  readonly findings: readonly Finding[];
  readonly noLongerFound: readonly StaleAcceptance[];
  readonly probes: readonly ProbeResult[];
  readonly judged: readonly JudgedCount[];
}
