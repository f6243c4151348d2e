import { own } from "../../data/values.ts";
import { DANGERS, findDanger, onlyReads } from "../../policy/dangers.ts";
import { isSafe, listKeys } from "../../policy/holdings.ts";
import { findRole } from "../../policy/input-roles.ts";
import { mayUseRealIds } from "../../policy/needs.ts";
import { isBoundByUser, mayNameOthersItem } from "../../policy/read-request.ts";
import { isReadMethod } from "../../resources/inference/effects.ts";
import type { OperationProfile } from "../../resources/model.ts";
import { toMemberSchema, toPlainSchema, wrapForSchema } from "../../resources/plain-schema.ts";
import type { Scalar } from "../../resources/records.ts";
import { isScalar, showsMark } from "../../resources/records.ts";
import type { Binding, ResourceSource } from "../../resources/requests/binding.ts";
import { convertForSchema, listFieldValues } from "../../resources/requests/field-values.ts";
import { guessFreshFormat } from "../../resources/requests/fresh-formats.ts";
import type { FreshSource } from "../../resources/requests/fresh-values.ts";
import type { Input } from "../../resources/requests/inputs.ts";
import { isIdInput } from "../../resources/requests/references.ts";
import { normaliseName, splitIdentifier } from "../../resources/words.ts";
import { isValid } from "../../schema/validation/validate.ts";
import { toSteps } from "../evidence/own.ts";
import type { Sight } from "../evidence/reader.ts";
import { learnFields, readItem } from "../evidence/reader.ts";
import type { RunContext } from "../execute/context.ts";
import { isOwnItem } from "../execute/context.ts";
import { readItemField } from "../execute/item-fields.ts";
import type {
  BoundStep,
  Item,
  RequestScope,
  ResolvedBinding,
} from "../execute/prepared-request.ts";
import { findInScope, withLineage } from "../execute/prepared-request.ts";
import { offerItems, orderRecipes } from "./item-supply.ts";
import type { RecipeRunner } from "./recipe-runner.ts";

/** The request whose bindings are resolved. */
export interface BindingRequest {
  readonly profile: OperationProfile;
  readonly steps: readonly BoundStep[];
  readonly scope: RequestScope;
  /** Is told of an item that would have served, had the user given consent. */
  onForgone(): void;
}

const MOST_DRAWS = 20;

/** Gives the inputs outside the path their values for one request. */
export class BindingResolver {
  private readonly context: RunContext;

  constructor(private readonly runner: RecipeRunner) {
    this.context = runner.context;
  }

  /** Gives nothing where the generated value is to stay. */
  async resolve(binding: Binding, request: BindingRequest): Promise<ResolvedBinding | undefined> {
    const { input, source } = binding;
    const schema = toMemberSchema(input.schema);
    if (source.kind === "fixed") {
      return { input, binding, value: source.value };
    }
    if (source.kind === "fresh") {
      return assignValue(binding, this.drawFresh(source, input, request));
    }
    const step =
      source.kind === "resource" ? await this.findStep(binding, source, request) : undefined;
    if (step !== undefined) {
      return assignValue(binding, step.values[0], step);
    }
    // What an input says about the request's own target, such as its version, cannot name somebody
    // else's item.
    const isAboutTarget =
      source.kind === "resource" && source.resource === request.steps.at(-1)?.resource;
    if (isReadMethod(request.profile.operation.method) || (isAboutTarget && !isIdInput(input))) {
      return undefined;
    }
    const isReference =
      isIdInput(input) ||
      guessFreshFormat(input) !== undefined ||
      toPlainSchema(schema).type === "integer" ||
      request.profile.effect === "action";
    return assignValue(
      binding,
      isReference ? this.context.fresh.makeUnlikelyId(input.name, schema) : undefined,
    );
  }

  /** A narrow schema may give a value that a member has already. */
  private drawFresh(
    source: FreshSource,
    input: Input,
    { profile, steps }: BindingRequest,
  ): unknown {
    const { fresh, unmarked, holdings } = this.context;
    const changesOthers =
      profile.makes === undefined && profile.effect !== "action" && !isSafe(steps.at(-1)?.standing);
    const values = changesOthers || findDanger(profile) === DANGERS.ownAccount ? unmarked : fresh;
    const collection = { resource: profile.makes?.id ?? "", parentKeys: listKeys(steps) };
    let value: Scalar | undefined;
    for (
      let draws = 0;
      draws === 0 || (draws < MOST_DRAWS && holdings.isTaken(collection, input.name, value ?? ""));
      draws++
    ) {
      value = values.makeFor(source, toMemberSchema(input.schema));
    }
    return value;
  }

  private async findStep(
    binding: Binding,
    source: ResourceSource,
    request: BindingRequest,
  ): Promise<BoundStep | undefined> {
    const { context } = this;
    const { resource } = source;
    const known = [...withLineage(request.steps), ...request.scope.steps];
    const inScope = source.isExclusive ? undefined : findInScope(known, resource);
    if (inScope !== undefined) {
      return this.readFromStep(inScope, binding, source, request);
    }
    const lacksParent =
      resource.parent && request.steps.some(({ standing }) => standing === "unlikely");
    if (!mayUseRealIds(request.profile, context.run.allowWrites) || lacksParent) {
      return undefined;
    }
    const scope = { ...request.scope, steps: known };
    const recipes = orderRecipes(resource).toSorted(
      (a, b) => Number(a.kind === "find") - Number(b.kind === "find"),
    );
    for await (const offer of offerItems(resource, recipes, scope, this.runner)) {
      const shared = await this.toStep(offer.item, binding, source, scope);
      if (shared === undefined || !this.mayServe(shared, binding, request)) {
        continue;
      }
      const item = source.isExclusive && offer.makeAnother ? await offer.makeAnother() : offer.item;
      const step = item && (await this.toStep(item, binding, source, scope));
      if (step !== undefined) {
        return { ...step, isExclusive: item !== offer.item };
      }
    }
    return undefined;
  }

  /** The table has the last word. This only spares it the items that it would hold back. */
  private mayServe(
    { item, values }: BoundStep,
    { input }: Binding,
    request: BindingRequest,
  ): boolean {
    const { context } = this;
    const { profile, steps } = request;
    if (
      onlyReads(profile) ||
      isBoundByUser(input, profile, context) ||
      isOwnItem(item, context) ||
      context.consent.allowsHarm(profile.operation)
    ) {
      return true;
    }
    const [value] = values;
    const isInsideOwn = item?.lineage.some((one) => one.standing === "own" && steps.includes(one));
    const sent = { role: findRole(input, profile, context), input, value };
    const isOthers = isScalar(value) && context.holdings.wasFound(value);
    if (
      isInsideOwn &&
      !isOthers &&
      (!isScalar(value) || !mayNameOthersItem(sent, steps, context.holdings))
    ) {
      return true;
    }
    // A list also shows what the run has made, which others of its requests may remove.
    if (!showsMark(item?.record ?? {}, [context.fresh.mark])) {
      request.onForgone();
    }
    return false;
  }

  /** An item's other keys may show only once it is read. */
  private async toStep(
    item: Item,
    { input }: Binding,
    source: ResourceSource,
    scope: RequestScope,
  ): Promise<BoundStep | undefined> {
    const isOwn = isOwnItem(item, this.context);
    const read = (): unknown => readValue(item, input, source);
    if (isOwn && item.sources.length < 2 && (source.isWhole || read() === undefined)) {
      await this.readAgain(item, scope);
    }
    const value = read();
    return value === undefined
      ? undefined
      : { resource: source.resource, item, values: [value], standing: isOwn ? "own" : "found" };
  }

  private async readAgain(item: Item, scope: RequestScope): Promise<Sight | undefined> {
    const { context } = this;
    const address = context.holdings.get(item.id)?.address;
    const sight = address && (await readItem(toSteps(address, context, item), scope, context));
    if (sight?.kind === "shown") {
      learnFields(item, sight, context);
    }
    return sight;
  }

  private async readETag(
    step: BoundStep,
    { scope, steps }: BindingRequest,
  ): Promise<BoundStep | undefined> {
    const sight =
      step.item && isOwnItem(step.item, this.context)
        ? await this.readAgain(step.item, scope)
        : await readItem(steps, scope, this.context);
    const etag =
      (sight?.kind === "shown" ? sight.record.etag : undefined) ?? step.item?.record.etag;
    return etag === undefined ? undefined : { ...step, values: [etag], isExclusive: false };
  }

  /** An input that repeats a key of the path takes that key, whatever the item calls it. */
  private async readFromStep(
    step: BoundStep,
    binding: Binding,
    source: ResourceSource,
    request: BindingRequest,
  ): Promise<BoundStep | undefined> {
    const [field = ""] = source.fields;
    const isKey = (key: string): boolean =>
      [key, splitIdentifier(key).identifier].some(
        (name) => name && normaliseName(name) === normaliseName(field),
      );
    if (field === "/etag") {
      return this.readETag(step, request);
    }
    const exact =
      step.values[
        step.resource.keys.findIndex((key) => normaliseName(key) === normaliseName(field))
      ];
    const fromItem =
      exact === undefined && step.item
        ? await this.toStep(step.item, binding, source, request.scope)
        : undefined;
    if (fromItem !== undefined) {
      return { ...step, values: fromItem.values, isExclusive: false };
    }
    const isId = step.item === undefined && isIdInput(binding.input);
    const key =
      exact ?? (isId ? step.values.at(-1) : step.values[step.resource.keys.findIndex(isKey)]);
    const value = isScalar(key)
      ? convertForSchema(key, toMemberSchema(binding.input.schema))
      : undefined;
    return value === undefined ? undefined : { ...step, values: [value], isExclusive: false };
  }
}

function assignValue(
  binding: Binding,
  value: unknown,
  step?: BoundStep,
): ResolvedBinding | undefined {
  const { input } = binding;
  return value === undefined
    ? undefined
    : { input, binding, step, value: wrapForSchema(value, input.schema) };
}

function readValue(item: Item, input: Input, { fields, isWhole }: ResourceSource): unknown {
  const schema = toMemberSchema(input.schema);
  if (!isWhole) {
    return listFieldValues(fields, (field) => readItemField(item, field), schema)[0]?.value;
  }
  const { properties = {} } = toPlainSchema(schema);
  const entries = Object.entries(item.record).filter(([key, value]) => {
    const property = own(properties, key);
    return property !== undefined && isScalar(value) && isValid(property, value);
  });
  return entries.length === 0 ? undefined : Object.fromEntries(entries);
}
