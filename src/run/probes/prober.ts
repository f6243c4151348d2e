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
import { findMaker, makeOwnResource } from "./own-resource.ts";
import { ProbeSender } from "./probe-sender.ts";
import { ProbeValues } from "./probe-values.ts";
import { SpareItems } from "./spare-items.ts";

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
    const { context, remover } = this.engine;
    const targets = this.inspection.hasProbes ? [...this.waiting.values()] : [];
    this.waiting.clear();
    const reads = targets.filter(({ prepared }) => onlyReads(prepared.profile));
    const writes = targets.filter(({ prepared }) => !onlyReads(prepared.profile));
    let done = 0;
    for (const group of [reads, writes]) {
      await forEachLimited(group, context.run.concurrency, async (target) => {
        if (context.client.stopped !== undefined) {
          return;
        }
        const lease = new Set<Item>();
        await this.probeResource(target, lease);
        if (target.isReached) {
          await this.probeOperation(target, lease);
        }
        await remover.release(lease);
        onProgress(++done, targets.length);
      });
    }
    await remover.release(this.spares.takeAll());
  }

  /** This does not wait for the read to be reached, since a server that stores nothing never lets it be. */
  private async probeResource({ prepared }: ProbeTarget, lease: Set<Item>): Promise<void> {
    const { context, remover } = this.engine;
    const maker = findMaker(prepared);
    const ownParent = prepared.steps.slice(0, -1).find(({ standing }) => standing === "own");
    const removed =
      ownParent?.resource ?? (maker && context.catalog.profile(maker.operation).makes);
    if (maker && removed && remover.isReliable(removed, true)) {
      const makeResource = () => makeOwnResource(prepared, maker, lease, this.engine);
      await this.inspection.probeResource({ operation: prepared.profile.operation, makeResource });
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
      pathSteps: profile.steps,
      targetsOwnResource: steps.some(({ standing }) => standing === "own"),
    });
  }
}
