import { staysInsideOwn } from "../../policy/authorize.ts";
import { findDanger, onlyReads } from "../../policy/dangers.ts";
import type { Operation } from "../../spec/document.ts";
import type { OpenedOperation } from "../cases/operation-run.ts";
import type { Engine } from "../engine.ts";
import { forEachLimited } from "../execute/concurrency.ts";
import { isSpent } from "../execute/context.ts";
import type { Item, PreparedRequest, RequestTemplate } from "../execute/prepared-request.ts";
import { listNamedSteps, TOP_SCOPE } from "../execute/prepared-request.ts";
import type { Inspection } from "../findings/inspection.ts";
import { Bench } from "./bench/bench.ts";
import type { BenchPlan } from "./bench/bench-plan.ts";
import { planBench, withLiveParents } from "./bench/bench-plan.ts";
import { Explorer } from "./explore/explorer.ts";
import { ProbeSender } from "./probe-sender.ts";
import { ProbeValues } from "./probe-values.ts";
import { releaseProbed } from "./release.ts";
import { SpareItems } from "./spare-items.ts";
import { Variety } from "./variety/variety.ts";

/** What is kept of an operation's valid request until its probes have their turn. */
export interface ProbeTarget {
  readonly template: RequestTemplate;
  readonly prepared: PreparedRequest;
  readonly isReached: boolean;
}

/**
 * Lets the checks send their own requests. They wait until the cases are sent, so that they change
 * no verdict.
 */
export class Prober {
  private readonly waiting = new Map<Operation, ProbeTarget>();
  private readonly spares: SpareItems;
  private readonly plans: BenchPlan[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly inspection: Inspection,
  ) {
    this.spares = new SpareItems(engine.steps);
  }

  /** Of several shards, the one that reports an operation's valid request probes it. */
  add({ suite, template, valid, obstacle }: OpenedOperation): void {
    const { profile, steps } = valid.prepared;
    const isDestructive = findDanger(profile) !== null && !staysInsideOwn(steps);
    if (
      suite.reportsValidRequest &&
      !isDestructive &&
      !this.waiting.get(suite.operation)?.isReached
    ) {
      this.waiting.set(suite.operation, {
        template,
        prepared: valid.prepared,
        isReached: !obstacle,
      });
    }
  }

  /** Reads go first, so that a crash on what a write has stored is not put down to a read's input. */
  async probeWaiting(onProgress: (done: number, total: number) => void): Promise<void> {
    const { engine } = this;
    const { client, run } = engine.context;
    const targets = this.inspection.hasProbes ? [...this.waiting.values()] : [];
    this.waiting.clear();
    const probeEach = (isRead: boolean) =>
      targets
        .filter(({ isReached, prepared }) => isReached && onlyReads(prepared.profile) === isRead)
        .map((target) => async () => {
          const lease = new Set<Item>();
          await this.probeOperation(target, lease);
          await releaseProbed(lease, engine);
        });
    const plans = run.allowWrites
      ? targets.flatMap(({ prepared }) => planBench(prepared, engine) ?? [])
      : [];
    this.plans.push(...plans);
    // The checks of behaviour have a stage of their own, so that no odd write disturbs them.
    const stages = [
      probeEach(true),
      plans.map((plan) => () => this.probeResource(plan)),
      probeEach(false),
    ];
    let done = 0;
    for (const stage of stages) {
      await forEachLimited(stage, run.concurrency, async (work) => {
        if (client.stopped === undefined) {
          await work();
          onProgress(++done, stages.flat().length);
        }
      });
    }
    await engine.remover.release(this.spares.takeAll());
  }

  async explore(seed: number, onEpisode: () => void): Promise<void> {
    const { explore: seconds } = this.engine.context.run;
    if (seconds > 0) {
      await new Explorer(this.engine, this.inspection, seed).run(this.plans, seconds, onEpisode);
    }
  }

  private async probeResource(planned: BenchPlan): Promise<void> {
    const isWanted = this.inspection.settings.checks.some((check) => check.probeResource);
    const plan = isWanted ? await withLiveParents(planned, this.engine) : undefined;
    if (plan !== undefined) {
      const bench = new Bench(plan, this.engine);
      await this.inspection.probeResource(bench);
      await bench.close();
    }
  }

  private async probeOperation(
    { template, prepared: earlier }: ProbeTarget,
    lease: Set<Item>,
  ): Promise<void> {
    const { engine, spares } = this;
    const { context, validRequests } = engine;
    const scope = { ...TOP_SCOPE, lease };
    const isStale = listNamedSteps(earlier).some(({ item }) => isSpent(item, context));
    const accepted = isStale
      ? await validRequests.prepare(template, earlier.plan, { scope })
      : { ...earlier, scope };
    if (accepted.missing.length > earlier.missing.length) {
      return;
    }
    const { profile, steps } = accepted;
    const values = new ProbeValues(accepted, context);
    const sender = new ProbeSender(template, accepted, { engine, values, spares });
    await this.inspection.probe({
      document: context.document,
      operation: profile.operation,
      validCase: accepted.template.validCase,
      send: (probe, options) => sender.send(probe, options),
      maySend: (probe) => sender.maySend(probe),
      inputs: values,
      variety: new Variety(accepted, values, engine.context),
      pathSteps: profile.steps,
      targetsOwnResource: steps.some(({ standing }) => standing === "own"),
    });
  }
}
