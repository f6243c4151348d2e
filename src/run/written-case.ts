import type { TestCase } from "../model/test-case.ts";
import type { Evidence } from "../proof/ledger.ts";

/** A case as generation or a saved suite has it. */
export interface WrittenCase {
  readonly testCase: TestCase;
  readonly evidence: Evidence | undefined;
  /** What it would be without the user's edits. */
  readonly generated: TestCase;
}
