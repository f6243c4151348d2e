import { isScalar, readField } from "../../resources/entities.ts";
import type { PathStep, Recipe } from "../../resources/model.ts";
import { normaliseName } from "../../resources/words.ts";
import type { OwnResource } from "../checks/probe-context.ts";
import { Remover } from "../provision/clean-up/remover.ts";
import { type BoundStep, type Instance, withLineage } from "../provision/instance.ts";
import type { PreparedRequest } from "../provision/prepared-request.ts";
import type { Provisioner } from "../provision/provisioner.ts";
import { toProbeExchange } from "./probe-exchange.ts";
import type { ValidOutcome } from "./probe-target.ts";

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
  return (
    makers.find(({ operation }) => operation === steps.at(-1)?.instance?.origin?.operation) ??
    makers[0]
  );
}

/** Makes a new item for the read of `outcome`, under the same parents. */
export async function makeOwnResource(
  outcome: ValidOutcome,
  maker: Recipe,
  provisioner: Provisioner,
): Promise<OwnResource | undefined> {
  const { context, validRequests } = provisioner;
  const template = context.findTemplate(maker.operation);
  if (template === undefined || validRequests.recall(template).acceptedPlan === undefined) {
    return undefined;
  }
  const parents = withLineage(outcome.prepared.steps.slice(0, -1));
  const attempt = await validRequests.sendOnce(template, { scope: { steps: parents, depth: 0 } });
  const creation = toProbeExchange(attempt, context);
  const entry = context.inventory.find(attempt.made[0]);
  const pathStep = outcome.prepared.profile.steps.at(-1);
  if (creation === undefined || entry === undefined || pathStep === undefined) {
    return undefined;
  }

  const { instance } = entry;
  const before = outcome.prepared.steps.slice(0, -1);
  const request = {
    step: pathStep,
    need: "own",
    before,
    scope: { steps: parents, depth: 0 },
  } as const;
  const confirmed = await provisioner.steps.bindExactly(request, { instance, recipe: maker });
  const step = confirmed ?? bindByKeyName(instance, pathStep);
  if (step === undefined) {
    return undefined;
  }
  const scope = { steps: [step, ...withLineage(instance.lineage)], depth: 0 };
  const plan = { ...validRequests.recallPlan(outcome.template), needsPreparation: false };
  return {
    creation,
    async read() {
      const prepared = await validRequests.prepare(outcome.template, plan, { scope });
      return toProbeExchange(
        await context.dispatcher.send(prepared, prepared.template.validCase),
        context,
      );
    },
    async remove() {
      const removal = await new Remover(provisioner).remove(entry);
      if (removal.kind !== "removed") {
        return undefined;
      }
      entry.isRemoved = true;
      return removal.attempt && toProbeExchange(removal.attempt, context);
    },
  };
}

/**
 * Where no read confirms the key, it is still plain if the answer has a field of the parameter's
 * own name.
 */
function bindByKeyName(
  instance: Instance,
  { resource, parameters }: PathStep,
): BoundStep | undefined {
  const [parameter, ...others] = parameters;
  if (parameter === undefined || others.length > 0 || !instance.isMade) {
    return undefined;
  }
  const isId = normaliseName(parameter.name) === normaliseName(`${resource.noun} id`);
  const value = readField(instance.answer, isId ? "/id" : `/${parameter.name}`);
  return isScalar(value) ? { resource, instance, values: [value], standing: "found" } : undefined;
}
