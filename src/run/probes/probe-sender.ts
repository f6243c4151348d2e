import { asList, sameValue } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { onlyReads } from "../../policy/dangers.ts";
import { isRefusalStatus } from "../../policy/statuses.ts";
import { isReadMethod } from "../../resources/inference/effects.ts";
import type { Exchange } from "../checks/exchange.ts";
import type { ProbeOptions } from "../checks/probe-context.ts";
import type { Engine } from "../engine.ts";
import { listLaterKeys } from "../evidence/presence.ts";
import type { SendOptions } from "../execute/context.ts";
import type {
  Attempt,
  BoundStep,
  PreparedRequest,
  RequestTemplate,
} from "../execute/prepared-request.ts";
import { isAccepted, listNamedSteps, readStatus } from "../execute/prepared-request.ts";
import { listMade, toProbeExchange } from "./probe-exchange.ts";
import { ProbeLimits } from "./probe-limits.ts";
import type { ProbeValues } from "./probe-values.ts";
import { releaseProbed } from "./release.ts";
import type { SpareItems } from "./spare-items.ts";

/** For each operation. To make an item may take a server far longer than to answer a probe. */
const MOST_NEW_TARGETS = 10;
const MOST_NEW_TENANTS = 3;

/** Sends the probes of one operation, one after another, each with real ids and fresh values. */
export class ProbeSender {
  /** An earlier request whose items can serve again. */
  private reusable: PreparedRequest | undefined;
  private newTargetsLeft: number;
  private readonly limits: ProbeLimits;

  constructor(
    private readonly template: RequestTemplate,
    /** The valid request that the server accepted, with items that are still there. */
    private readonly accepted: PreparedRequest,
    private readonly parts: { engine: Engine; values: ProbeValues; spares: SpareItems },
  ) {
    this.reusable = accepted;
    this.limits = new ProbeLimits(accepted, parts.engine, (key) => parts.values.isFresh(key));
    const resource = accepted.steps.at(-1)?.resource;
    const isTenant = resource !== undefined && parts.engine.context.catalog.isTenant(resource);
    this.newTargetsLeft = isTenant ? MOST_NEW_TENANTS : MOST_NEW_TARGETS;
  }

  maySend(probe: TestCase): boolean {
    return this.limits.allow(probe);
  }

  async send(probe: TestCase, options: ProbeOptions = {}): Promise<Exchange | undefined> {
    const { engine } = this.parts;
    const { context, crashes } = engine;
    if (context.client.stopped !== undefined || !this.maySend(probe)) {
      return undefined;
    }
    const sendOnce = async (isAlone: boolean): Promise<Attempt | undefined> => {
      const attempt = await this.route(probe, { ...options, isAlone });
      // What a probe has made goes at once, since its odd values would spoil the lists that others read.
      await releaseProbed(attempt ? listMade(attempt, context) : [], engine);
      return attempt;
    };
    const attempt = await crashes.confirm(probe.name, sendOnce, options.isOnce);
    const exchange = attempt && toProbeExchange(attempt, context);
    return exchange && options.variation ? { ...exchange, variation: options.variation } : exchange;
  }

  private route(
    probe: TestCase,
    options: ProbeOptions & SendOptions,
  ): Promise<Attempt | undefined> {
    const { profile } = this.accepted;
    const hasOwnMethod = probe.method === profile.operation.method;
    if (options.missingStep !== undefined) {
      return this.sendForMissingItem(probe, options.missingStep, options);
    }
    if (!hasOwnMethod && !isReadMethod(probe.method)) {
      return this.sendToSpareItem(probe, options);
    }
    return onlyReads(profile) || !hasOwnMethod
      ? this.dispatch(probe, this.accepted, options)
      : this.sendWrite(probe, options);
  }

  private async sendWrite(probe: TestCase, options: SendOptions): Promise<Attempt | undefined> {
    const { accepted, reusable: reusing } = this;
    const needsNewTarget =
      !reusing && listNamedSteps(accepted).some(({ isExclusive }) => isExclusive);
    if (needsNewTarget && this.newTargetsLeft-- <= 0) {
      return undefined;
    }
    const { validRequests } = this.parts.engine;
    const prepared = await validRequests.prepare(this.template, accepted.plan, {
      scope: accepted.scope,
      reusing,
    });
    // Where a new item could not be made, the answer would be about a made-up id.
    if (prepared.missing.length > accepted.missing.length) {
      return undefined;
    }
    const attempt = await this.dispatch(probe, prepared, options);
    this.reusable = this.mayHaveSpoiledItems(probe, attempt) ? undefined : prepared;
    const target = prepared.steps.at(-1);
    if (!this.reusable && target?.isExclusive && target.item !== accepted.steps.at(-1)?.item) {
      const spoiled = asList(target.item).filter((item) => accepted.scope.lease?.delete(item));
      await releaseProbed(spoiled, this.parts.engine);
    }
    return attempt;
  }

  /** Nobody knows what an undeclared method does, so it needs an item that was made for it alone. */
  private async sendToSpareItem(
    probe: TestCase,
    options: SendOptions,
  ): Promise<Attempt | undefined> {
    const { accepted } = this;
    const item =
      accepted.steps.at(-1)?.standing === "own"
        ? await this.parts.spares.take(accepted)
        : undefined;
    const prepared = item && (await this.prepareWith([...accepted.steps.slice(0, -1), item]));
    if (item === undefined || prepared?.steps.at(-1) !== item) {
      return undefined;
    }
    const attempt = await this.dispatch(probe, prepared, options);
    // A tenant goes back to the supply, where all can have it.
    if (isRefused(attempt) && !this.parts.engine.context.catalog.isTenant(item.resource)) {
      this.parts.spares.giveBack(accepted, item);
    } else {
      await this.parts.engine.remover.release(asList(item.item));
    }
    return attempt;
  }

  private async sendForMissingItem(
    probe: TestCase,
    stepIndex: number,
    options: SendOptions,
  ): Promise<Attempt | undefined> {
    const { profile, steps } = this.accepted;
    const step = profile.steps[stepIndex];
    const { fresh } = this.parts.engine.context;
    const values = step?.parameters.map(({ name, schema }) => fresh.makeUnlikelyId(name, schema));
    if (!step || !values || values.includes(undefined) || steps[stepIndex]?.item === undefined) {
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
    const { plan, scope } = this.accepted;
    const { validRequests } = this.parts.engine;
    return validRequests.prepare(
      this.template,
      { ...plan, preparation: undefined },
      { scope: { ...scope, steps } },
    );
  }

  private dispatch(
    probe: TestCase,
    prepared: PreparedRequest,
    { caller, isAlone }: SendOptions,
  ): Promise<Attempt> {
    // Whatever a check expects, its request counts as a valid one, and so needs `--allow-writes` in
    // order to write.
    const { expectedStatusCode } = prepared.template.validCase;
    const testCase = { ...this.parts.values.rebase(probe, prepared), expectedStatusCode };
    return this.parts.engine.context.send(prepared, testCase, { caller, isAlone, isProbe: true });
  }

  /**
   * An item that was only edited serves again, unless the edit may have renamed it, or stored what
   * makes it crash.
   */
  private mayHaveSpoiledItems(probe: TestCase, attempt: Attempt): boolean {
    const { holdings } = this.parts.engine.context;
    if (isRefused(attempt) || probe.method === "DELETE") {
      return !isRefused(attempt);
    }
    if (!isAccepted(attempt)) {
      const { body, queryParams } = this.accepted.template.validCase;
      return !sameValue([probe.body, probe.queryParams], [body, queryParams]);
    }
    const target = holdings.get(attempt.prepared.steps.at(-1)?.item?.id);
    return probe.method === "POST" || (target !== undefined && listLaterKeys(target).length > 0);
  }
}

function isRefused(attempt: Attempt): boolean {
  return attempt.result.kind === "not-sent" || isRefusalStatus(readStatus(attempt));
}
