import { asList, sameValue } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { onlyReads } from "../../policy/dangers.ts";
import type { SentValue } from "../../policy/input-roles.ts";
import { listSentValues } from "../../policy/input-roles.ts";
import { listStrayValues } from "../../policy/read-request.ts";
import { isRefusalStatus } from "../../policy/statuses.ts";
import { isReadMethod } from "../../resources/inference/effects.ts";
import { holdsMark } from "../../resources/records.ts";
import { isIdentityInput } from "../../resources/requests/fresh-formats.ts";
import { readInput } from "../../resources/requests/inputs.ts";
import { isChosenKey, isTopField } from "../../resources/requests/references.ts";
import { normaliseName } from "../../resources/words.ts";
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
import { listOperationsOfPath } from "./declared-routes.ts";
import { toProbeExchange } from "./probe-exchange.ts";
import type { ProbeValues } from "./probe-values.ts";
import type { SpareItems } from "./spare-items.ts";

/** For each operation. To make an item may take a server far longer than to answer a probe. */
const MOST_NEW_TARGETS = 10;
const MOST_NEW_TENANTS = 3;

/** Sends the probes of one operation, one after another, each with real ids and fresh values. */
export class ProbeSender {
  /** An earlier request whose items can serve again. */
  private reusable: PreparedRequest | undefined;
  private newTargetsLeft: number;

  constructor(
    private readonly template: RequestTemplate,
    /** The valid request that the server accepted, with items that are still there. */
    private readonly accepted: PreparedRequest,
    private readonly parts: { engine: Engine; values: ProbeValues; spares: SpareItems },
  ) {
    this.reusable = accepted;
    const id = accepted.steps.at(-1)?.resource.id;
    const inner = parts.engine.context.catalog.resources.filter(({ parent }) => parent?.id === id);
    // An item that holds many kinds of others is a tenant, which is the costliest to make.
    this.newTargetsLeft = inner.length > MOST_NEW_TARGETS ? MOST_NEW_TENANTS : MOST_NEW_TARGETS;
  }

  /**
   * Whether a probe stays within its operation. `authorize` judges it again when it is sent, and
   * this spares it those that are hopeless.
   */
  maySend(probe: TestCase): boolean {
    const { context } = this.parts.engine;
    const { profile, template, steps } = this.accepted;
    const hasOwnMethod = probe.method === profile.operation.method;
    const sibling = listOperationsOfPath(context.document, profile.operation.path).find(
      ({ method }) => method === probe.method,
    );
    if (
      probe.path !== template.validCase.path ||
      (!hasOwnMethod && sibling && !context.findTemplate(sibling))
    ) {
      return false;
    }
    if (isReadMethod(probe.method) || (hasOwnMethod && onlyReads(profile))) {
      return true;
    }
    if (!sameValue(probe.pathParams, template.validCase.pathParams) || !this.mayWrite(probe)) {
      return false;
    }
    const sent = listSentValues(probe, profile, context);
    const isNew = ({ input, value }: SentValue): boolean =>
      !sameValue(readInput(template.validCase, input), value);
    const path = steps.map((step) => ({ ...step, parameters: [] }));
    const changed = sent.filter(isNew);
    return (
      listStrayValues(changed, path, { profile, testCase: probe }, context).length === 0 &&
      changed.every((one) => this.staysFindable(one))
    );
  }

  async send(probe: TestCase, options: ProbeOptions = {}): Promise<Exchange | undefined> {
    const { context, crashes, remover } = this.parts.engine;
    if (context.client.stopped !== undefined || !this.maySend(probe)) {
      return undefined;
    }
    const sendOnce = async (isAlone: boolean): Promise<Attempt | undefined> => {
      const attempt = await this.route(probe, { ...options, isAlone });
      // What a probe has made goes at once, since its odd values would spoil the lists that others read.
      await (attempt && remover.discard(attempt));
      return attempt;
    };
    const attempt = await crashes.confirm(probe.name, sendOnce, options.isOnce);
    return attempt && toProbeExchange(attempt, context);
  }

  /** A probe may use up its target, so the run has to be able to remove the ones that it makes. */
  private mayWrite({ method }: TestCase): boolean {
    const { profile, steps } = this.accepted;
    const { remover } = this.parts.engine;
    const outermost = steps.find(({ standing }) => standing === "own")?.resource ?? profile.makes;
    const onlyEdits =
      profile.effect === "change" && !profile.makes && ["PUT", "PATCH"].includes(method);
    const isRemovable = outermost && remover.isReliable(outermost);
    return Boolean(isRemovable) || (onlyEdits && method === profile.operation.method);
  }

  /** Outside an own parent, a name is how the run finds an item again, and so has to keep its mark. */
  private staysFindable({ input, value }: SentValue): boolean {
    const { profile, steps } = this.accepted;
    const { fresh, holdings } = this.parts.engine.context;
    const parents = profile.effect === "create" || !profile.isOnItem ? steps : steps.slice(0, -1);
    if (
      parents.some(({ standing }) => standing === "own") ||
      !isTopField(input) ||
      typeof value === "boolean"
    ) {
      return true;
    }
    const resource = profile.makes ?? steps.at(-1)?.resource;
    if (
      resource?.keys.slice(0, -1).some((key) => normaliseName(key) === normaliseName(input.name))
    ) {
      return false;
    }
    const isKeyedByName = holdings
      .listItems()
      .some(
        ({ address, marks }) =>
          address.resource === resource?.id && holdsMark(address.keys.at(-1), marks),
      );
    const isName =
      isIdentityInput(input) ||
      isChosenKey(input, { ...profile, makes: resource, effect: "create" });
    return (
      !isName ||
      (isKeyedByName
        ? this.parts.values.isFresh(value)
        : typeof value !== "string" || fresh.isUnlikely(value))
    );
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
      await this.parts.engine.remover.release(asList(target.item));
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
    if (isRefused(attempt)) {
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
