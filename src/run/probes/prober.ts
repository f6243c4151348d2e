import { onlyReads } from "../../resources/safety.ts";
import type { Operation } from "../../spec/document.ts";
import type { OpenedOperation } from "../cases/operation-run.ts";
import type { ProbeContext } from "../checks/probe-context.ts";
import { forEachLimited } from "../concurrency.ts";
import type { Inspection } from "../findings/inspection.ts";
import { CrashLog } from "../provision/crash-log.ts";
import { readStatus } from "../provision/prepared-request.ts";
import type { Provisioner } from "../provision/provisioner.ts";
import { findMaker, makeOwnResource } from "./own-resource.ts";
import { ProbeLimits } from "./probe-limits.ts";
import { ProbeSender } from "./probe-sender.ts";
import { type ProbeTarget, TargetAssessor, type ValidOutcome } from "./probe-target.ts";
import { ProbeValues } from "./probe-values.ts";
import { SpareItems } from "./spare-items.ts";

/**
 * Lets the checks send their own requests. They wait until the cases are sent, so that they change
 * no verdict.
 */
export class Prober {
  private readonly waiting = new Map<Operation, ValidOutcome>();
  private readonly refused = new Set<Operation>();
  /**
   * A kind of probe that has crashed one operation by itself need not be sent alone to each of the
   * others.
   */
  private readonly crashes = new CrashLog(({ testCase }) => testCase.name);
  private readonly assessor: TargetAssessor;
  private readonly spares: SpareItems;

  constructor(
    private readonly provisioner: Provisioner,
    private readonly inspection: Inspection,
  ) {
    this.assessor = new TargetAssessor(provisioner, (operation) => this.refused.has(operation));
    this.spares = new SpareItems(provisioner.steps);
  }

  /** Of several shards, the one that reports an operation's valid request probes it. */
  add({ suite, template, valid, obstacle }: OpenedOperation): void {
    const status = readStatus(valid);
    const isReached = obstacle === undefined;
    const hadRealIds = valid.prepared.missing.length === 0;
    if (!isReached && status !== undefined && hadRealIds) {
      this.refused.add(suite.operation);
    }
    if (!suite.reportsValidRequest || this.waiting.get(suite.operation)?.isReached) {
      return;
    }
    this.waiting.set(suite.operation, {
      template,
      prepared: valid.prepared,
      isReached,
      status,
      made: valid.made,
    });
  }

  /**
   * Reads go first, so that a crash on what a write has stored is not put down to a read's own
   * input.
   */
  async probeWaiting(onProgress: (done: number, total: number) => void): Promise<void> {
    const { client, run } = this.provisioner.context;
    const outcomes = [...this.waiting.values()];
    this.waiting.clear();
    const reads = outcomes.filter(({ prepared }) => onlyReads(prepared.profile));
    const writes = outcomes.filter(({ prepared }) => !onlyReads(prepared.profile));
    let done = 0;
    for (const group of [reads, writes]) {
      await forEachLimited(group, run.concurrency, async (outcome) => {
        if (client.stopped !== undefined) {
          return;
        }
        await this.probe(outcome);
        onProgress(++done, outcomes.length);
      });
    }
  }

  private async probe(outcome: ValidOutcome): Promise<void> {
    const { profile, steps } = outcome.prepared;
    const isDestructive =
      profile.danger !== undefined && steps.every(({ standing }) => standing !== "own");
    if (isDestructive || !this.inspection.hasProbes) {
      return;
    }
    await this.probeResource(outcome);
    if (outcome.isReached) {
      await this.inspection.probe(this.createContext(await this.assessor.assess(outcome)));
    }
  }

  /**
   * This does not wait for the read to be reached, since a server that stores nothing never lets it
   * be.
   */
  private async probeResource(outcome: ValidOutcome): Promise<void> {
    const { profile, steps } = outcome.prepared;
    const maker = findMaker(outcome.prepared);
    if (maker === undefined) {
      return;
    }
    const ownParent = steps.slice(0, -1).find(({ standing }) => standing === "own");
    const removed =
      ownParent?.resource ?? this.provisioner.context.catalog.profile(maker.operation).makes;
    if (removed === undefined || !this.assessor.canRemove(removed)) {
      return;
    }
    const makeResource = () => makeOwnResource(outcome, maker, this.provisioner);
    await this.inspection.probeResource({ operation: profile.operation, makeResource });
  }

  private createContext(target: ProbeTarget): ProbeContext {
    const { provisioner, spares, crashes } = this;
    const { context } = provisioner;
    const { profile, steps, template } = target.accepted;
    const values = new ProbeValues(target.accepted, context);
    const limits = new ProbeLimits(target, values, context);
    const sender = new ProbeSender(target, { provisioner, limits, values, spares, crashes });
    return {
      document: context.document,
      operation: profile.operation,
      validCase: template.validCase,
      send: (probe, options) => sender.send(probe, options),
      maySend: (probe) => limits.allows(probe),
      inputs: values,
      pathSteps: profile.steps,
      targetsOwnResource: steps.some(({ standing }) => standing === "own"),
    };
  }
}
