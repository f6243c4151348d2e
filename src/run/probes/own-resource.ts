import type { Recipe } from "../../resources/model.ts";
import type { Exchange } from "../checks/exchange.ts";
import type { OwnResource } from "../checks/probe-context.ts";
import type { Engine } from "../engine.ts";
import { toSteps } from "../evidence/own.ts";
import { isSpent } from "../execute/context.ts";
import { listKeyChoices } from "../execute/item-fields.ts";
import type { BoundStep, Item, PreparedRequest } from "../execute/prepared-request.ts";
import { withLineage } from "../execute/prepared-request.ts";
import { toProbeExchange } from "./probe-exchange.ts";

/**
 * The operation on the resource's own path that makes what this request reads. A guess at one would
 * prove nothing.
 */
export function findMaker({ profile, steps }: PreparedRequest): Recipe | undefined {
  const resource = profile.steps.at(-1)?.resource;
  if (resource?.read !== profile.operation) {
    return undefined;
  }
  const makers = resource.recipes.filter(({ kind, isDirect }) => kind === "make" && isDirect);
  const used = steps.at(-1)?.item?.sources[0]?.prepared.profile.operation;
  return makers.find(({ operation }) => operation === used) ?? makers[0];
}

/** Makes a new item for a read, under the same parents. */
export async function makeOwnResource(
  read: PreparedRequest,
  maker: Recipe,
  lease: Set<Item>,
  { context, validRequests, remover }: Engine,
): Promise<OwnResource | undefined> {
  const template = context.findTemplate(maker.operation);
  const reader = context.findTemplate(read.profile.operation);
  if (!template || !reader || !validRequests.isReached(maker.operation)) {
    return undefined;
  }
  const parents = read.steps.slice(0, -1).filter(({ item }) => !isSpent(item, context));
  const prepared = await context.prepare(template, {
    steps: withLineage(parents),
    depth: 0,
    lease,
  });
  const attempt = await context.send(prepared, prepared.template.validCase, { isProbe: true });
  const [creation, [item]] = [toProbeExchange(attempt, context), attempt.items];
  const address = context.holdings.get(item?.id)?.address;
  if (item !== undefined) {
    lease.add(item);
  }
  const pathStep = read.profile.steps.at(-1);
  if (!creation || !item || !address || !pathStep) {
    return undefined;
  }
  // The read may be at a second path to the item, such as one by its name.
  const isAtItsAddress = address.resource === pathStep.resource.id;
  const keys = isAtItsAddress
    ? toSteps(address, context).at(-1)
    : listKeyChoices(pathStep, item, maker.fields, context.literalShapes)[0];
  if (keys === undefined) {
    return undefined;
  }
  const step: BoundStep = {
    resource: pathStep.resource,
    values: keys.values,
    standing: "found",
    item,
  };
  const readAt = async (target: BoundStep): Promise<Exchange | undefined> => {
    const request = await context.prepare(reader, {
      steps: [target, ...withLineage(item.lineage)],
      depth: 0,
    });
    return toProbeExchange(await context.send(request, request.template.validCase), context);
  };
  return {
    creation,
    read: () => readAt(step),
    async readUnknown() {
      const parameter = read.profile.steps.at(-1)?.parameters.at(-1);
      const key = parameter && context.fresh.makeUnlikelyId(parameter.name, parameter.schema);
      return key === undefined
        ? undefined
        : readAt({ ...step, item: undefined, values: step.values.with(-1, key) });
    },
    async remove() {
      const removal = await remover.remove(item.id);
      return removal && toProbeExchange(removal, context);
    },
  };
}
