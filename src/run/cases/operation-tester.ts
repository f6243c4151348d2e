import { isSafe } from "../../policy/holdings.ts";
import { MAYBE_NO_ITEM, WRONG_STATE } from "../../policy/statuses.ts";
import type { Operation } from "../../spec/document.ts";
import { toExchange } from "../checks/to-exchange.ts";
import type { Engine } from "../engine.ts";
import { readStatus } from "../execute/prepared-request.ts";
import type { Inspection } from "../findings/inspection.ts";
import type { Prober } from "../probes/prober.ts";
import { findMismatches } from "../report/describe-set-up.ts";
import type { ResultWriter } from "../report/results.ts";
import type { CaseResult, OperationResult } from "../report/run-report.ts";
import type { Obstacle } from "./obstacles.ts";
import { NO_VALID_REQUEST } from "./obstacles.ts";
import type { CaseOutcome, OpenedOperation } from "./operation-run.ts";
import { findExtraFailure, openOperation, runCases } from "./operation-run.ts";
import type { ShardedSuite } from "./plan.ts";

/** Is told of each case that has its verdict, and of each suite that is done. */
export interface TestListener {
  onCase(result: CaseResult): void;
  onSuite(result: OperationResult, operation: Operation): void;
}

/**
 * Tests one suite after another: it sends the valid request and the cases, and shows each answer to
 * the checks.
 */
export class OperationTester {
  /** For each operation that was tested, why it was not reached, or `undefined` if it was. */
  readonly obstacles = new Map<Operation, Obstacle | undefined>();
  /** Those that were not reached, but may be once the run knows more or is allowed more. */
  readonly waiting = new Map<ShardedSuite, OpenedOperation>();

  constructor(
    private readonly engine: Engine,
    private readonly inspection: Inspection,
    private readonly prober: Prober,
    private readonly writer: ResultWriter,
    private readonly listener: TestListener,
  ) {}

  /** With `mayWait`, the cases of an operation that is not reached yet are put off. */
  async test(suite: ShardedSuite, mayWait: boolean): Promise<void> {
    const earlier = this.waiting.get(suite);
    this.waiting.delete(suite);
    const isOver = earlier !== undefined && this.engine.context.client.stopped !== undefined;
    const opened = isOver ? earlier : await openOperation(suite, this.engine);
    if (opened === undefined) {
      this.noteObstacle(suite.operation, NO_VALID_REQUEST);
      this.listener.onSuite(this.writer.describeUntested(suite.operation), suite.operation);
    } else if (mayWait && this.mayGain(opened)) {
      this.waiting.set(suite, opened);
      await this.release(opened);
    } else {
      await this.finish(opened);
    }
  }

  async finish(opened: OpenedOperation): Promise<void> {
    const { suite, obstacle, valid } = opened;
    const { engine } = this;
    this.waiting.delete(suite);
    this.noteObstacle(suite.operation, obstacle);
    this.observeValidRequest(opened);
    this.prober.add(opened);
    const isShared = engine.recipes.adopt(valid);
    const cases: CaseResult[] = [];
    await runCases(opened, engine, (outcome, index) => {
      const result = this.finishCase(outcome, suite);
      cases[index] = result;
      this.listener.onCase(result);
    });
    const extra = findExtraFailure(opened, engine);
    if (extra !== undefined) {
      cases.push(this.finishCase(extra, suite));
    }
    const result = this.writer.describeOperation(opened, cases);
    if (!isShared) {
      await engine.remover.discard(valid);
    }
    await this.release(opened);
    if (
      valid.write !== undefined &&
      valid.prepared.steps.some(({ standing }) => !isSafe(standing))
    ) {
      await engine.surveyor.checkParents(valid.prepared.steps);
    }
    this.listener.onSuite(result, suite.operation);
  }

  private async release({ valid }: OpenedOperation): Promise<void> {
    const { lease } = valid.prepared.scope;
    if (lease?.size) {
      await this.engine.remover.release(lease);
      lease.clear();
    }
  }

  private mayGain({ obstacle, valid }: OpenedOperation): boolean {
    const { run, document, client } = this.engine.context;
    const { steps, operation } = valid.prepared.profile;
    if (
      obstacle === undefined ||
      client.stopped !== undefined ||
      document.operations.length === 1
    ) {
      return false;
    }
    const hasInput =
      steps.length > 0 || operation.requestBody !== undefined || operation.parameters.length > 0;
    const status = readStatus(valid) ?? 0;
    return obstacle.cause === "held-back" && status === 0
      ? run.allowDestructive || (run.allowWrites && valid.prepared.missing.length > 0)
      : hasInput && [...MAYBE_NO_ITEM, ...WRONG_STATE].includes(status);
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
    const { attempt, judgement, testCase, culprit } = outcome;
    const exchange = attempt && toExchange("case", attempt);
    if (exchange !== undefined) {
      this.inspection.observe({
        ...exchange,
        judgement,
        culprit,
        evidence: suite.evidenceOf(testCase),
      });
    }
    return this.writer.describeCase(outcome, suite);
  }
}
