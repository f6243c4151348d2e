import type { HttpRequest } from "../http/encoder.ts";
import type { TestCase, TestSuite } from "../model/test-case.ts";
import type { Evidence, Ledger } from "../proof/ledger.ts";
import type { Operation } from "../spec/document.ts";

/** A suite, with what is known about it besides its data. */
export interface GeneratedSuite {
  /** Its cases are sorted by name. */
  readonly suite: TestSuite;
  readonly operation: Operation;
  /** The valid request, whether or not it is among the cases; absent where none was found. */
  readonly validCase: TestCase | undefined;
  /** The exact request of a case. Without a base URL, its `url` starts at the path. */
  encode(testCase: TestCase, baseUrl?: string): HttpRequest;
  /** The constraints that a case breaks, and where. */
  evidenceOf(testCase: TestCase): Evidence | undefined;
  /**
   * Whether the document wrote a case's `expectedBody`. One that was built from a schema shows only
   * the shape.
   */
  hasWrittenResponse(testCase: TestCase): boolean;
  /**
   * @internal Whether a case of this name may be missing only because of
   * `maxTestCasesPerOperation`.
   */
  isBeyondBudget(caseName: string): boolean;
  /** @internal */
  readonly ledger: Ledger;
}

/** What a suite generator gives. Only `suite` is needed: the rest has defaults. */
export type SuiteDraft = Pick<GeneratedSuite, "suite"> & Partial<GeneratedSuite>;
