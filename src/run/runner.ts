import type { RunSettings } from "../config/run-settings.ts";
import { VERSION } from "../model/product.ts";
import type { ApiClient } from "./api-client.ts";
import { CaseRunner } from "./case-runner.ts";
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
        progress.cases[caseIndex] = results.ofCase(testCase, suite, await this.cases.run(testCase, suite));
        listener.onCase();
        if (--progress.left > 0) continue;
        const result = results.ofOperation(suite, await this.cases.controlOf(suite), progress.cases);
        operations[suiteIndex] = result;
        if (!this.client.stopped) listener.onOperation(result);
      }
    };
    await Promise.all(Array.from({ length: this.settings.concurrency }, work)).finally(() => this.client.close());
    return {
      version: VERSION,
      title: document.title,
      baseUrl: this.baseUrl,
      startedAt: started.toISOString(),
      durationMs: Date.now() - started.getTime(),
      stopped: this.client.stopped === undefined ? null : this.client.secrets.hide(this.client.stopped),
      summary: summaryOf(operations.flatMap(({ cases }) => cases)),
      errors,
      operations,
    };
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
