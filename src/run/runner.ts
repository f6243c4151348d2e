import type { RunSettings } from "../config/run-settings.ts";
import { VERSION } from "../model/product.ts";
import type { TestCase } from "../model/test-case.ts";
import type { ApiClient } from "./api-client.ts";
import { type Attempt, CaseRunner } from "./case-runner.ts";
import { conclude } from "./findings/conclude.ts";
import type { Inspection } from "./findings/inspection.ts";
import type { Plan, PlannedSuite } from "./plan.ts";
import { Results } from "./results.ts";
import { type CaseResult, type OperationResult, type RunReport, summaryOf } from "./run-report.ts";

export interface RunListener {
  onCase(): void;
  onOperation(result: OperationResult): void;
}

/** One run against one server. */
export class Runner {
  readonly baseUrl: string;
  private readonly cases: CaseRunner;

  constructor(
    private readonly settings: RunSettings,
    private readonly client: ApiClient,
    private readonly inspection: Inspection,
  ) {
    this.baseUrl = client.baseUrl;
    this.cases = new CaseRunner(settings, client);
  }

  /** The cases that are left end as skipped, and `run` gives its report. */
  stop(reason: string): void {
    this.client.stop(reason);
  }

  async run({ document, suites, errors }: Plan, listener: RunListener): Promise<RunReport> {
    await this.client.waitForServer();
    const started = new Date();
    const results = new Results(document, this.client);
    const operations: OperationResult[] = [];
    const queue = turnsOf(suites);
    const work = async (): Promise<void> => {
      for (const { suite, suiteIndex, testCase, caseIndex, progress } of queue) {
        const attempt = await this.cases.run(testCase, suite);
        this.observe(testCase, suite, attempt);
        progress.cases[caseIndex] = results.ofCase(testCase, suite, attempt);
        listener.onCase();
        if (--progress.left > 0) continue;
        const exchange = await this.cases.controlOf(suite);
        if (suite.validCase) this.observe(suite.validCase, suite, { exchange });
        const result = results.ofOperation(suite, exchange, progress.cases);
        operations[suiteIndex] = result;
        if (!this.client.stopped) listener.onOperation(result);
      }
    };
    await Promise.all(Array.from({ length: this.settings.concurrency }, work)).finally(() => this.client.close());
    const { errors: checkErrors, ...findings } = await conclude(this.inspection, {
      document,
      operations,
      settings: this.settings,
      wasStopped: this.client.stopped !== undefined,
      presenter: {
        hideSecrets: (text) => this.client.secrets.hide(text),
        presentResponse: (response) => results.presentResponse(response),
        curl: (request) => this.client.curl(request),
      },
    });
    const reached = operations.filter((operation) => operation.reached).length;
    return {
      version: VERSION,
      title: document.title,
      baseUrl: this.baseUrl,
      startedAt: started.toISOString(),
      durationMs: Date.now() - started.getTime(),
      stopped: this.client.stopped === undefined ? null : this.client.secrets.hide(this.client.stopped),
      summary: summaryOf(operations.flatMap(({ cases }) => cases)),
      errors: [...errors, ...checkErrors],
      reach: { operations: operations.length, reached, unreached: [] },
      operations,
      ...findings,
    };
  }

  private observe(testCase: TestCase, suite: PlannedSuite, { exchange, judgement }: Partial<Attempt>): void {
    if (exchange === undefined) return;
    const { request, answer } = exchange;
    const [operation, evidence] = [suite.operation, suite.evidenceOf(testCase)];
    const response = "fault" in answer ? undefined : answer;
    const kind = judgement ? "case" : "valid";
    this.inspection.observe({ kind, operation, testCase, evidence, judgement, request, response });
  }
}

/** Each case with its place in the report, which so has one order whatever order the answers come in. */
function* turnsOf(suites: readonly PlannedSuite[]) {
  for (const [suiteIndex, suite] of suites.entries()) {
    const { testCases } = suite.suite;
    const progress = { cases: [] as CaseResult[], left: testCases.length };
    for (const [caseIndex, testCase] of testCases.entries()) yield { suite, suiteIndex, testCase, caseIndex, progress };
  }
}
