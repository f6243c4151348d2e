import { sameValue } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { isReadMethod } from "../../resources/inference/effects.ts";
import { onlyReads } from "../../resources/safety.ts";
import type { Exchange } from "../checks/exchange.ts";
import type { ProbeOptions } from "../checks/probe-context.ts";
import { Remover } from "../provision/clean-up/remover.ts";
import type { CrashLog } from "../provision/crash-log.ts";
import type { DispatchOptions } from "../provision/dispatcher.ts";
import type { BoundStep } from "../provision/instance.ts";
import {
  type Attempt,
  isAccepted,
  listNamedSteps,
  type PreparedRequest,
  readStatus,
  TOP_SCOPE,
} from "../provision/prepared-request.ts";
import type { Provisioner } from "../provision/provisioner.ts";
import { toProbeExchange } from "./probe-exchange.ts";
import type { ProbeLimits } from "./probe-limits.ts";
import type { ProbeTarget } from "./probe-target.ts";
import type { ProbeValues } from "./probe-values.ts";
import type { SpareItems } from "./spare-items.ts";

export interface SenderParts {
  readonly provisioner: Provisioner;
  readonly limits: ProbeLimits;
  readonly values: ProbeValues;
  readonly spares: SpareItems;
  readonly crashes: CrashLog;
}

type ProbeSendOptions = ProbeOptions & Pick<DispatchOptions, "isAlone">;

/** For each operation. To make an item may take a server far longer than to answer a probe. */
const MOST_NEW_TARGETS = 10;

/** Sends the probes of one operation, one after another, each with real ids and fresh values. */
export class ProbeSender {
  /** An earlier request whose items can serve again. */
  private reusable: PreparedRequest | undefined;
  private newTargetsLeft = MOST_NEW_TARGETS;

  constructor(
    private readonly target: ProbeTarget,
    private readonly parts: SenderParts,
  ) {}

  async send(probe: TestCase, options: ProbeOptions = {}): Promise<Exchange | undefined> {
    const { provisioner, limits } = this.parts;
    const { context } = provisioner;
    if (context.client.stopped !== undefined || !limits.allows(probe)) {
      return undefined;
    }
    const first = await this.sendOnce(probe, options);
    const isInDoubt = first !== undefined && this.parts.crashes.isInDoubt(first);
    const attempt = isInDoubt ? await this.sendOnce(probe, { ...options, isAlone: true }) : first;
    return attempt && toProbeExchange(attempt, context);
  }

  /**
   * What a probe has made goes at once, since its odd values would spoil the lists that others
   * read.
   */
  private async sendOnce(probe: TestCase, options: ProbeSendOptions): Promise<Attempt | undefined> {
    const attempt = await this.route(probe, options);
    if (attempt === undefined) {
      return undefined;
    }
    this.parts.crashes.note(attempt);
    await new Remover(this.parts.provisioner).discard(attempt);
    return attempt;
  }

  private async route(probe: TestCase, options: ProbeSendOptions): Promise<Attempt | undefined> {
    const { accepted } = this.target;
    if (options.missingStep !== undefined) {
      return this.sendForMissingItem(probe, options.missingStep, options);
    }
    const hasOwnMethod = probe.method === accepted.profile.operation.method;
    if (!hasOwnMethod && !isReadMethod(probe.method)) {
      return this.sendToSpareItem(probe, options);
    }
    if (onlyReads(accepted.profile) || !hasOwnMethod) {
      return this.dispatch(probe, accepted, options);
    }
    return this.sendWrite(probe, options);
  }

  private async sendWrite(
    probe: TestCase,
    options: ProbeSendOptions,
  ): Promise<Attempt | undefined> {
    const { template, accepted, mayMakeTargets } = this.target;
    const reusing = mayMakeTargets ? this.reusable : accepted;
    const needsNewTarget =
      reusing === undefined && listNamedSteps(accepted).some(({ isExclusive }) => isExclusive);
    if (needsNewTarget && this.newTargetsLeft-- <= 0) {
      return undefined;
    }
    const prepared = await this.parts.provisioner.validRequests.prepare(template, accepted.plan, {
      scope: TOP_SCOPE,
      reusing,
    });
    if (!hasSameStandings(prepared, accepted)) {
      return undefined;
    }
    const attempt = await this.dispatch(probe, prepared, options);
    this.reusable = this.mayHaveSpoiledItems(probe, attempt) ? undefined : prepared;
    return attempt;
  }

  private async sendToSpareItem(
    probe: TestCase,
    options: ProbeSendOptions,
  ): Promise<Attempt | undefined> {
    const { accepted } = this.target;
    const item = await this.parts.spares.take(accepted);
    if (item === undefined) {
      return undefined;
    }
    const prepared = await this.prepareWith([...accepted.steps.slice(0, -1), item]);
    if (prepared.steps.at(-1) !== item) {
      return undefined;
    }
    const attempt = await this.dispatch(probe, prepared, options);
    if (isRefused(attempt)) {
      this.parts.spares.giveBack(accepted, item);
    }
    return attempt;
  }

  private async sendForMissingItem(
    probe: TestCase,
    stepIndex: number,
    options: ProbeSendOptions,
  ): Promise<Attempt | undefined> {
    const { profile, steps } = this.target.accepted;
    const step = profile.steps[stepIndex];
    if (step === undefined || steps[stepIndex]?.instance === undefined) {
      return undefined;
    }
    const { fresh } = this.parts.provisioner.context;
    const values = step.parameters.map(({ name, schema }) => fresh.makeUnlikelyId(name, schema));
    if (values.includes(undefined)) {
      return undefined;
    }
    const missing: BoundStep = { resource: step.resource, values, standing: "unlikely" };
    const prepared = await this.prepareWith([...steps.slice(0, stepIndex), missing]);
    return prepared.steps[stepIndex] === missing
      ? this.dispatch(probe, prepared, options)
      : undefined;
  }

  /** The request that would go first, to make what this one reads or removes, is left out. */
  private prepareWith(steps: readonly BoundStep[]): Promise<PreparedRequest> {
    const { template, accepted } = this.target;
    const plan = { ...accepted.plan, needsPreparation: false };
    return this.parts.provisioner.validRequests.prepare(template, plan, {
      scope: { steps, depth: 0 },
    });
  }

  private dispatch(
    probe: TestCase,
    prepared: PreparedRequest,
    { caller, isAlone }: ProbeSendOptions,
  ): Promise<Attempt> {
    const { testCase, freshValues } = this.parts.values.rebase(probe, prepared);
    // Whatever a check expects, its request counts as a valid one, and so needs `--allow-writes` in
    // order to write.
    const { expectedStatusCode } = prepared.template.validCase;
    const { dispatcher } = this.parts.provisioner.context;
    return dispatcher.send(
      { ...prepared, freshValues },
      { ...testCase, expectedStatusCode },
      { caller, isAlone },
    );
  }

  /**
   * An item that was only edited serves again, unless the edit may have renamed it, or stored what
   * makes it crash.
   */
  private mayHaveSpoiledItems(probe: TestCase, attempt: Attempt): boolean {
    const { accepted, isKeyedByName, isEnclosed } = this.target;
    if (isRefused(attempt)) {
      return false;
    }
    if (probe.method === "DELETE") {
      return true;
    }
    if (!isAccepted(attempt)) {
      const { body, queryParams } = accepted.template.validCase;
      return !sameValue([probe.body, probe.queryParams], [body, queryParams]);
    }
    const mayHaveRenamed = attempt.prepared.freshValues.length > 0 && (isKeyedByName || isEnclosed);
    return probe.method === "POST" || mayHaveRenamed;
  }
}

function isRefused(attempt: Attempt): boolean {
  const status = readStatus(attempt) ?? 0;
  return attempt.result.kind === "not-sent" || (status >= 400 && status < 500);
}

/**
 * Where a new item could not be made, the request has a made-up id, and its answer would be about
 * that.
 */
function hasSameStandings(prepared: PreparedRequest, accepted: PreparedRequest): boolean {
  const isAlike = prepared.steps.every(
    ({ standing }, index) => standing === accepted.steps[index]?.standing,
  );
  return isAlike && prepared.missing.length <= accepted.missing.length;
}
