import type { Operation } from "../../spec/document.ts";
import { findMismatches } from "../describe-set-up.ts";
import type { Inspection } from "../findings/inspection.ts";
import type { Prober } from "../probes/prober.ts";
import type { Provisioner } from "../provision/provisioner.ts";
import type { ResultWriter } from "../report/results.ts";
import type { CaseResult, OperationResult } from "../report/run-report.ts";
import { toExchange } from "../to-exchange.ts";
import { NO_VALID_REQUEST, type Obstacle } from "./obstacles.ts";
import {
  type CaseOutcome,
  findExtraFailure,
  type OpenedOperation,
  openOperation,
  runCases,
} from "./operation-run.ts";
import type { ShardedSuite } from "./plan.ts";

/**
 * Tests one suite after another: it sends the valid request and the cases, and shows each answer to
 * the checks.
 */
export class OperationTester {
  /** For each operation that was tested, why it was not reached, or `undefined` if it was. */
  readonly obstacles = new Map<Operation, Obstacle | undefined>();

  constructor(
    private readonly provisioner: Provisioner,
    private readonly inspection: Inspection,
    private readonly prober: Prober,
    private readonly writer: ResultWriter,
  ) {}

  async test(suite: ShardedSuite, onCase: (result: CaseResult) => void): Promise<OperationResult> {
    const opened = await openOperation(suite, this.provisioner);
    this.noteObstacle(suite.operation, opened === undefined ? NO_VALID_REQUEST : opened.obstacle);
    if (opened === undefined) {
      return this.writer.describeUntested(suite.operation);
    }
    this.observeValidRequest(opened);
    this.prober.add(opened);

    const cases: CaseResult[] = [];
    await runCases(opened, this.provisioner, (outcome, index) => {
      const result = this.finishCase(outcome, suite);
      cases[index] = result;
      onCase(result);
    });
    const extra = findExtraFailure(opened, this.provisioner);
    if (extra !== undefined) {
      cases.push(this.finishCase(extra, suite));
    }
    return this.writer.describeOperation(opened, cases);
  }

  /** Several saved suites may be about one operation, and one of them is enough to reach it. */
  private noteObstacle(operation: Operation, obstacle: Obstacle | undefined): void {
    const wasReached = this.obstacles.has(operation) && this.obstacles.get(operation) === undefined;
    if (!wasReached) {
      this.obstacles.set(operation, obstacle);
    }
  }

  private observeValidRequest({ valid, obstacle }: OpenedOperation): void {
    const exchange = toExchange("valid", valid);
    const mismatches = obstacle === undefined ? findMismatches(valid.prepared) : [];
    if (exchange !== undefined) {
      this.inspection.observe({ ...exchange, mismatches });
    }
  }

  private finishCase(outcome: CaseOutcome, suite: ShardedSuite): CaseResult {
    const { attempt, judgement, testCase } = outcome;
    const exchange = attempt && toExchange("case", attempt);
    if (exchange !== undefined) {
      this.inspection.observe({ ...exchange, judgement, evidence: suite.evidenceOf(testCase) });
    }
    return this.writer.describeCase(outcome, suite);
  }
}
