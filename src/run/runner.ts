import { sortedBy } from "../data/collections.ts";
import { describeRoute } from "../model/test-case.ts";
import { DANGERS, findDanger } from "../policy/dangers.ts";
import { isReadMethod } from "../resources/inference/effects.ts";
import type { Operation } from "../spec/document.ts";
import type { OpenedOperation } from "./cases/operation-run.ts";
import { OperationTester } from "./cases/operation-tester.ts";
import type { Plan } from "./cases/plan.ts";
import { isDestructive } from "./cases/plan.ts";
import { Cleaner } from "./clean-up/cleaner.ts";
import { SwitchSearch } from "./discover/switch-search.ts";
import type { Engine } from "./engine.ts";
import { forEachLimited } from "./execute/concurrency.ts";
import { TOP_SCOPE } from "./execute/prepared-request.ts";
import type { Inspection } from "./findings/inspection.ts";
import { noteServerDeath } from "./findings/server-death.ts";
import { Prober } from "./probes/prober.ts";
import { buildReport } from "./report/build-report.ts";
import type { ResultWriter } from "./report/results.ts";
import type { OperationResult, RunReport } from "./report/run-report.ts";
import type { RunControls, RunEvent } from "./run-event.ts";
import { RunLimits } from "./run-limits.ts";

const MOST_ROUNDS = 6;

export interface RunParts {
  readonly plan: Plan;
  readonly engine: Engine;
  readonly inspection: Inspection;
  readonly writer: ResultWriter;
  readonly seed: number;
  /** Gets a first report of a run that was stopped, since its clean-up may be cut short too. */
  onStopped(report: RunReport): Promise<void>;
  onCleanedUp(hasWorkLeft: boolean): void;
}

/** One run against one server: it surveys, tests the operations stage by stage, and cleans up. */
export class Runner {
  private readonly results: OperationResult[] = [];
  private readonly done = new Set<Operation>();
  private readonly tester: OperationTester;
  private readonly prober: Prober;
  private readonly limits: RunLimits;
  private total = 0;

  constructor(
    private readonly parts: RunParts,
    private readonly controls: RunControls,
  ) {
    const { engine, inspection, writer } = parts;
    this.prober = new Prober(engine, inspection);
    this.limits = new RunLimits(engine.context, inspection);
    this.tester = new OperationTester(engine, inspection, this.prober, writer, {
      onCase: (result) => {
        this.limits.checkFailures(result);
        this.emit({ kind: "case", done: this.done.size, total: this.total, result });
      },
      onSuite: (result, operation) => {
        this.results.push(result);
        this.done.add(operation);
        if (engine.context.client.stopped === undefined) {
          this.emit({ kind: "operation", done: this.done.size, total: this.total, result });
        }
      },
    });
    engine.pauses.onPause = (operation, seconds) => {
      const route = operation ? describeRoute(operation) : null;
      this.emit({
        kind: "pause",
        done: this.done.size,
        total: this.total,
        operation: route,
        seconds,
      });
    };
  }

  async run(): Promise<RunReport> {
    const { client } = this.parts.engine.context;
    const { signal } = this.controls;
    const stop = (): void => client.stop("The run was interrupted.");
    if (signal?.aborted) {
      stop();
    }
    signal?.addEventListener("abort", stop);
    try {
      await client.waitForServer();
      return await this.testAndCleanUp(new Date());
    } finally {
      this.limits.end();
      signal?.removeEventListener("abort", stop);
      client.close();
    }
  }

  /** Clean-up follows even a fault in a plugin, or in a listener. */
  private async testAndCleanUp(started: Date): Promise<RunReport> {
    const { engine, onStopped, onCleanedUp } = this.parts;
    const { client, journal } = engine.context;
    let isListening = true;
    const onProgress = (done: number, total: number): void =>
      isListening ? this.emit({ kind: "clean-up", done, total }) : undefined;
    const cleaner = new Cleaner(engine, onProgress, this.limits.deadline);
    const report = async (): Promise<RunReport> =>
      buildReport(this.parts, {
        started,
        results: this.results,
        obstacles: this.tester.obstacles,
        cleanUp: await cleaner.describe(),
      });
    try {
      await this.test(cleaner);
      this.limits.end();
      noteServerDeath(engine, this.parts.inspection);
      if (client.stopped !== undefined && journal.hasWrites) {
        await onStopped(await report());
      }
    } catch (thrown) {
      isListening = false;
      throw thrown;
    } finally {
      await cleaner.run();
      onCleanedUp(cleaner.hasWorkLeft);
    }
    return report();
  }

  private async test(cleaner: Cleaner): Promise<void> {
    const { plan, engine } = this.parts;
    const { catalog, client, run, phase, tasks, consent } = engine.context;
    const stages = plan.listStages(catalog);
    const operations = stages.flat();
    this.total = operations.length;
    client.chooseWrongPasswordCases(operations, (one) =>
      plan.peekSuites(one).flatMap(({ cases }) => cases),
    );
    await this.survey(operations);
    const destructive = operations.filter((operation) => isDestructive(catalog.profile(operation)));
    for (const stage of stages.filter(
      (one) => !one.some((operation) => destructive.includes(operation)),
    )) {
      await this.testEach(stage, run.concurrency, true);
      this.noteOverlookedRules();
      tasks.round++;
    }
    await this.comeBack();
    await this.finishWaiting(
      ({ obstacle }) => !run.allowDestructive || obstacle?.cause === "refused",
    );
    await this.probe();
    await this.prober.explore(this.parts.seed, () => this.limits.checkFailures());
    phase.current = "destructive";
    if (run.allowDestructive) {
      await this.testWithConsent();
    }
    // One destructive operation may end the credential or empty a list, so they go one by one.
    const isAllowed = destructive.some((operation) => consent.allowsHarm(operation));
    const isRisky = (one: Operation): boolean =>
      findDanger(catalog.profile(one)) === DANGERS.ownAccount;
    await this.testEach(
      destructive.filter((one) => !isRisky(one)),
      isAllowed ? 1 : run.concurrency,
      false,
    );
    if (destructive.some((one) => isRisky(one) && consent.allowsHarm(one))) {
      await cleaner.run();
    }
    await this.testEach(destructive.filter(isRisky), 1, false);
  }

  /** This waits for the end of a stage, so that the order of the answers decides nothing. */
  private noteOverlookedRules(): void {
    const ofWrites = this.results.filter(({ method }) => !isReadMethod(method));
    for (const { cause, rule } of ofWrites.flatMap(({ cases }) => cases)) {
      if (cause === "accepted" && rule !== null) {
        this.parts.engine.context.journal.note({ kind: "overlooked", rule });
      }
    }
  }

  private async survey(operations: readonly Operation[]): Promise<void> {
    const { context, surveyor } = this.parts.engine;
    const resources = surveyor.listRoots(operations);
    let done = 0;
    await forEachLimited(resources, context.run.concurrency, async (resource) => {
      await surveyor.survey(resource, TOP_SCOPE);
      this.emit({ kind: "set-up", done: ++done, total: resources.length });
    });
  }

  private testEach(
    operations: readonly Operation[],
    limit: number,
    mayWait: boolean,
  ): Promise<void> {
    return forEachLimited(operations, limit, async (operation) => {
      for (const suite of this.parts.plan.takeSuites(operation)) {
        await this.tester.test(suite, mayWait);
      }
    });
  }

  /** Tries again what was not reached, with all that the run has seen, until a round gains nothing. */
  private async comeBack(): Promise<void> {
    const { engine } = this.parts;
    const { run, tasks, client } = engine.context;
    const { waiting } = this.tester;
    const switches = new SwitchSearch(engine);
    engine.seen.isReady = true;
    for (let round = 0; round < MOST_ROUNDS && waiting.size > 0 && !client.stopped; round++) {
      const refusals = [...waiting.values()].map(({ valid }) => valid);
      const hasSwitched = run.allowWrites && (await switches.run(refusals));
      const before = waiting.size;
      tasks.round++;
      await forEachLimited(this.listWaiting(), run.concurrency, ({ suite }) =>
        this.tester.test(suite, true),
      );
      if (waiting.size === before && !hasSwitched) {
        return;
      }
    }
  }

  /** In an order that does not depend on which answer came first. */
  private listWaiting(): OpenedOperation[] {
    const rank = ({ valid: { prepared } }: OpenedOperation): number =>
      Number(prepared.profile.makes === undefined);
    return sortedBy(this.tester.waiting.values(), ({ suite }) => suite.operation.name).sort(
      (a, b) => rank(a) - rank(b),
    );
  }

  private finishWaiting(isDue: (opened: OpenedOperation) => boolean): Promise<void> {
    const { concurrency } = this.parts.engine.context.run;
    return forEachLimited(this.listWaiting().filter(isDue), concurrency, (opened) =>
      this.tester.finish(opened),
    );
  }

  private async testWithConsent(): Promise<void> {
    this.parts.engine.context.tasks.round++;
    const isHarmful = ({ valid }: OpenedOperation): number =>
      Number(valid.testCase.method === "DELETE");
    for (const { suite } of this.listWaiting().sort((a, b) => isHarmful(a) - isHarmful(b))) {
      await this.tester.test(suite, false);
    }
    await this.probe();
  }

  private probe(): Promise<void> {
    return this.prober.probeWaiting((done, total) => {
      this.limits.checkFailures();
      this.emit({ kind: "probes", done, total });
    });
  }

  private emit(event: RunEvent): void {
    this.controls.onEvent?.(event);
  }
}
