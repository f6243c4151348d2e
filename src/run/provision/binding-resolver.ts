import { isReadMethod } from "../../resources/inference/effects.ts";
import type { OperationProfile, Resource } from "../../resources/model.ts";
import { toMemberSchema, wrapForSchema } from "../../resources/plain-schema.ts";
import type { Binding, ResourceSource } from "../../resources/requests/binding.ts";
import { listFieldValues } from "../../resources/requests/field-values.ts";
import { guessFreshFormat } from "../../resources/requests/fresh-formats.ts";
import { isIdInput } from "../../resources/requests/references.ts";
import { mayUseRealIds, onlyReads } from "../../resources/safety.ts";
import { normaliseName } from "../../resources/words.ts";
import {
  type BoundStep,
  findInScope,
  type Instance,
  readInstanceField,
  withLineage,
} from "./instance.ts";
import { liesInsideOwn, type Offer, offerInstances, orderRecipes } from "./instance-supply.ts";
import type { RequestScope, ResolvedBinding } from "./prepared-request.ts";
import type { ProvisionContext } from "./provision-context.ts";
import type { RecipeRunner } from "./recipe-runner.ts";

/** The request whose bindings are resolved. */
export interface BindingRequest {
  readonly profile: OperationProfile;
  readonly steps: readonly BoundStep[];
  readonly scope: RequestScope;
}

/** Gives the inputs outside the path their values for one request. */
export class BindingResolver {
  constructor(
    private readonly context: ProvisionContext,
    private readonly runner: RecipeRunner,
  ) {}

  /** Gives nothing where the generated value is to stay. */
  async resolve(binding: Binding, request: BindingRequest): Promise<ResolvedBinding | undefined> {
    const { input, source } = binding;
    if (source.kind === "fixed") {
      return { input, binding, value: source.value };
    }
    if (source.kind === "fresh") {
      return this.assign(binding, this.context.fresh.makeFor(source, toMemberSchema(input.schema)));
    }
    const step =
      source.kind === "resource" ? await this.findStep(binding, source, request) : undefined;
    if (step !== undefined) {
      return this.assign(binding, step.values[0], step);
    }
    // What an input says about the request's own target, such as its version, cannot name somebody
    // else's item.
    const isAboutTarget =
      source.kind === "resource" && source.resource === request.steps.at(-1)?.resource;
    if (isReadMethod(request.profile.operation.method) || (isAboutTarget && !isIdInput(input))) {
      return undefined;
    }
    const { fresh } = this.context;
    const schema = toMemberSchema(input.schema);
    const isReference =
      isIdInput(input) ||
      guessFreshFormat(input) !== undefined ||
      request.profile.effect === "action";
    return this.assign(binding, isReference ? fresh.makeUnlikelyId(input.name, schema) : undefined);
  }

  private assign(binding: Binding, value: unknown, step?: BoundStep): ResolvedBinding | undefined {
    const { input } = binding;
    return value === undefined
      ? undefined
      : { input, binding, step, value: wrapForSchema(value, input.schema) };
  }

  private async findStep(
    binding: Binding,
    source: ResourceSource,
    request: BindingRequest,
  ): Promise<BoundStep | undefined> {
    const { resource } = source;
    const known = [...withLineage(request.steps), ...request.scope.steps];
    const inScope = source.isExclusive ? undefined : findInScope(known, resource);
    if (inScope !== undefined) {
      return readFromStep(inScope, binding, source);
    }
    if (!mayUseRealIds(request.profile, this.context.run.allowWrites)) {
      return undefined;
    }
    if (
      request.steps.some(({ standing }) => standing === "unlikely") &&
      resource.parent !== undefined
    ) {
      return undefined;
    }

    const scope = { ...request.scope, steps: known };
    const { context, runner } = this;
    const recipes = orderRecipes(resource).toSorted(
      (a, b) => Number(a.kind === "find") - Number(b.kind === "find"),
    );
    for await (const offer of offerInstances(resource, recipes, scope, { context, runner })) {
      if (
        !mayServe(offer, request) ||
        toStep(resource, offer.instance, binding, source) === undefined
      ) {
        continue;
      }
      const instance = source.isExclusive ? await offer.makeAnother?.() : offer.instance;
      const step = instance && toStep(resource, instance, binding, source);
      if (step !== undefined) {
        return { ...step, isExclusive: source.isExclusive };
      }
    }
    return undefined;
  }
}

/**
 * A write may name a found thing only as what its own new or changed item refers to. An action
 * might change it.
 */
function mayServe({ instance }: Offer, { profile, steps }: BindingRequest): boolean {
  if (onlyReads(profile) || instance.isMade || liesInsideOwn(instance, steps)) {
    return true;
  }
  const addsRemovableMember = profile.effect === "create" && profile.makes?.remove !== undefined;
  const writesOwnItem =
    profile.isOnItem && (profile.effect === "create-item" || steps.at(-1)?.standing === "own");
  return addsRemovableMember || writesOwnItem;
}

function toStep(
  resource: Resource,
  instance: Instance,
  { input }: Binding,
  { fields }: ResourceSource,
): BoundStep | undefined {
  const [best] = listFieldValues(
    fields,
    (field) => readInstanceField(instance, field),
    toMemberSchema(input.schema),
  );
  return (
    best && {
      resource,
      instance,
      values: [best.value],
      standing: instance.isMade ? "own" : "found",
    }
  );
}

/** An input that repeats a key of the path takes that key, whatever the instance calls it. */
function readFromStep(
  step: BoundStep,
  binding: Binding,
  source: ResourceSource,
): BoundStep | undefined {
  const keyIndex = step.resource.keys.findIndex(
    (key) =>
      source.fields[0] !== undefined && normaliseName(key) === normaliseName(source.fields[0]),
  );
  const fromInstance =
    step.instance && toStep(step.resource, step.instance, binding, source)?.values[0];
  const fromKeys =
    step.instance === undefined && isIdInput(binding.input) ? step.values.at(-1) : undefined;
  const [converted] = listFieldValues(
    [""],
    () => step.values[keyIndex] ?? fromInstance ?? fromKeys,
    toMemberSchema(binding.input.schema),
  );
  return converted && { ...step, values: [converted.value], isExclusive: false };
}
