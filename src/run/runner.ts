import { sortedBy } from "../data/collections.ts";
import { VERSION } from "../model/product.ts";
import type { Operation } from "../spec/document.ts";
import { OperationTester } from "./cases/operation-tester.ts";
import type { Plan } from "./cases/plan.ts";
import { forEachLimited } from "./concurrency.ts";
import { conclude } from "./findings/conclude.ts";
import type { Inspection } from "./findings/inspection.ts";
import { Prober } from "./probes/prober.ts";
import { Cleaner } from "./provision/clean-up/clean-up.ts";
import { TOP_SCOPE } from "./provision/prepared-request.ts";
import type { Provisioner } from "./provision/provisioner.ts";
import { listRootsToSurvey, surveyResource } from "./provision/surveyor.ts";
import { summariseReach } from "./report/reach.ts";
import type { CleanUp } from "./report/reach-report.ts";
import type { ResultWriter } from "./report/results.ts";
import {
  type CaseResult,
  countVerdicts,
  type OperationResult,
  type RunReport,
} from "./report/run-report.ts";
import type { RunControls, RunEvent } from "./run-event.ts";

/** One run against one server: it sets up, tests the operations stage by stage, and cleans up. */
export class Runner {
  private readonly results: OperationResult[] = [];
  private readonly tester: OperationTester;
  private readonly prober: Prober;
  private operationsDone = 0;

  constructor(
    private readonly plan: Plan,
    private readonly provisioner: Provisioner,
    private readonly inspection: Inspection,
    private readonly writer: ResultWriter,
    private readonly controls: RunControls,
  ) {
    this.prober = new Prober(provisioner, inspection);
    this.tester = new OperationTester(provisioner, inspection, this.prober, writer);
  }

  async run(): Promise<RunReport> {
    const { client } = this.provisioner.context;
    const { signal } = this.controls;
    const stop = (): void => client.stop("The run was interrupted.");
    if (signal?.aborted) {
      stop();
    }
    signal?.addEventListener("abort", stop);
    try {
      await client.waitForServer();
      const started = new Date();
      return await this.buildReport(started, await this.testAndCleanUp());
    } finally {
      signal?.removeEventListener("abort", stop);
      client.close();
    }
  }

  /** Clean-up follows even a fault in a plugin, or in a listener. */
  private async testAndCleanUp(): Promise<CleanUp> {
    const stages = this.plan.listStages(this.provisioner.context.catalog);
    const operations = stages.flat();
    const peekCases = (operation: Operation) =>
      this.plan.peekSuites(operation).flatMap(({ cases }) => cases);
    this.provisioner.context.client.chooseWrongPasswordCases(operations, peekCases);
    try {
      await this.setUp(operations);
      for (const stage of stages) {
        await this.runStage(stage, operations.length);
      }
      await this.probe();
    } catch (thrown) {
      await new Cleaner(this.provisioner, () => {}).run();
      throw thrown;
    }
    return new Cleaner(this.provisioner, (done, total) =>
      this.emit({ kind: "clean-up", done, total }),
    ).run();
  }

  private async setUp(operations: readonly Operation[]): Promise<void> {
    const { context } = this.provisioner;
    const resources = listRootsToSurvey(operations, context);
    let done = 0;
    await forEachLimited(resources, context.run.concurrency, async (resource) => {
      await surveyResource(resource, TOP_SCOPE, context);
      this.emit({ kind: "set-up", done: ++done, total: resources.length });
    });
  }

  private async runStage(stage: readonly Operation[], total: number): Promise<void> {
    const { context, recipes } = this.provisioner;
    const { run, catalog, client } = context;
    // One destructive operation may end the credential or empty a list, so they go one by one.
    const isDestructive =
      run.allowDestructive && stage.some((one) => catalog.profile(one).danger !== undefined);
    if (isDestructive) {
      await this.probe();
    }
    const onCase = (result: CaseResult): void =>
      this.emit({ kind: "case", done: this.operationsDone, total, result });
    await forEachLimited(stage, isDestructive ? 1 : run.concurrency, async (operation) => {
      const results: OperationResult[] = [];
      for (const suite of this.plan.takeSuites(operation)) {
        results.push(await this.tester.test(suite, onCase));
      }
      this.results.push(...results);
      const done = ++this.operationsDone;
      if (client.stopped !== undefined) {
        return;
      }
      for (const result of results) {
        this.emit({ kind: "operation", done, total, result });
      }
    });
    recipes.round++;
  }

  private probe(): Promise<void> {
    return this.prober.probeWaiting((done, total) => this.emit({ kind: "probes", done, total }));
  }

  private emit(event: RunEvent): void {
    this.controls.onEvent?.(event);
  }

  private async buildReport(started: Date, cleanUp: CleanUp): Promise<RunReport> {
    const { client, document, run } = this.provisioner.context;
    const hideSecrets = (text: string): string => client.secrets.hide(text);
    const operations = sortedBy(this.results, ({ operationName }) => operationName);
    const { errors, ...findings } = await conclude(this.inspection, {
      document,
      operations,
      settings: run,
      wasStopped: client.stopped !== undefined,
      presenter: {
        hideSecrets,
        presentResponse: (response) => this.writer.presentResponse(response),
        curl: (request) => client.curl(request),
      },
    });
    return {
      version: VERSION,
      title: document.title,
      baseUrl: client.baseUrl,
      startedAt: started.toISOString(),
      durationMs: Date.now() - started.getTime(),
      stopped: client.stopped === undefined ? null : hideSecrets(client.stopped),
      reach: summariseReach(this.tester.obstacles, hideSecrets),
      cleanUp,
      summary: countVerdicts(operations.flatMap(({ cases }) => cases)),
      errors: [...this.plan.errors, ...errors],
      operations,
      ...findings,
    };
  }
}
