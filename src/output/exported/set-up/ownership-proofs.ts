import { readAnswerShape } from "../../../resources/inference/answer-shape.ts";
import { isOwnKeyName } from "../../../resources/inference/key-fields.ts";
import type { Recipe, Resource } from "../../../resources/model.ts";
import { readFieldName } from "../../../resources/records.ts";
import { normaliseName, splitIdentifier } from "../../../resources/words.ts";
import type { ResourceFunction } from "../model.ts";
import { listKeyFields } from "./field-names.ts";
import type { FunctionDraft, FunctionStore } from "./function-store.ts";
import type { OperationPlanner } from "./operation-planner.ts";
import { planListing, planOnItem } from "./plan-kind.ts";
import type { FindSupplier, ScopeStep, Supplier, SupplierWish } from "./request-plan.ts";
import { describeParents, hasOwnStep, supplyFromFunction } from "./suppliers.ts";

/**
 * Says which keys of a function's item name something that the tests own. Where no creation proves
 * that, it plans the function that looks for other evidence.
 */
export class OwnershipProofs {
  constructor(
    private readonly operations: OperationPlanner,
    private readonly store: FunctionStore,
    private readonly findSupplier: FindSupplier,
  ) {}

  supply(source: ResourceFunction, recipe: Recipe, wish: SupplierWish): Supplier {
    const { resource } = wish;
    const made = source.cleanUp?.item.resource;
    const guessed = listKeyFields(resource, recipe.operation);
    if (made === undefined) {
      const key = `born ${source.words}`;
      const born = wish.mustBeOwn
        ? this.store.remember(key, () => this.planBorn(source, wish))
        : undefined;
      return supplyFromFunction(born ?? source, guessed, born !== undefined);
    }
    const keys = listKeyFields(resource, recipe.operation, made);
    if (made.id === resource.id || resource.keys.length === 0) {
      return supplyFromFunction(source, keys, true);
    }
    if (isForeignKey(recipe, made) || [...keys.values()].at(-1)?.length === 0) {
      return supplyFromFunction(source, guessed, false);
    }
    const canRead = resource.read !== undefined && !wish.isLink;
    if (!canRead && isSameThing(recipe, made, wish)) {
      return supplyFromFunction(source, keys, true);
    }
    const parents = { findSupplier: this.findSupplier, scope: wish.parents };
    const key = `alias ${source.words} ${resource.id} ${canRead} ${[...keys.values()]} ${describeParents(wish.parents)}`;
    const alias = this.store.remember(key, () => ({
      ...{ kind: "alias", prefix: "own", operation: source.operation, original: source, steps: [] },
      subject: [...source.variable, "as", ...this.store.names.describe(resource)],
      item: {
        resource,
        keys,
        read: canRead
          ? planOnItem(resource.read, { resource, keys }, parents, this.operations)
          : undefined,
      },
    }));
    return alias ? supplyFromFunction(alias, keys, true) : supplyFromFunction(source, keys, false);
  }

  /** A list inside an own item may show what all its siblings share, so a second parent is asked. */
  private planBorn(found: ResourceFunction, { resource }: SupplierWish): FunctionDraft | undefined {
    const { findSupplier, operations } = this;
    const { catalog } = operations.context;
    const { operation, item, prefer, filler } = found;
    const steps = this.store.listSteps(found);
    const index = steps.findLastIndex(
      ({ supplier }) => typeof supplier?.origin === "object" && supplier.origin.kind === "make",
    );
    const parent = steps[index];
    // The members of an own team are listed inside it, but have paths of their own.
    if (
      parent?.standing !== "own" ||
      !catalog.listAncestors(resource).some(({ id }) => id === parent.resource.id)
    ) {
      return undefined;
    }
    const before = steps.slice(0, index);
    const twin = findSupplier({
      resource: parent.resource,
      parents: before,
      mustBeOwn: true,
      copy: 1,
    });
    if (twin === undefined || twin.origin === parent.supplier?.origin) {
      return undefined;
    }
    const scope: ScopeStep[] = [...before, { ...parent, supplier: twin }];
    const request = planListing(operation, { findSupplier, scope }, operations)?.request;
    const subject = ["born", ...this.store.names.describe(resource)];
    return (
      request && {
        kind: "born",
        prefix: "own",
        subject,
        operation,
        item,
        prefer,
        filler,
        request,
        steps,
      }
    );
  }
}

/** The answer to a new visit may name its pet, which was there before. */
function isForeignKey({ operation, fields, isStated }: Recipe, made: Resource): boolean {
  const { properties } = readAnswerShape(operation);
  const names = (fields.at(-1) ?? []).map(readFieldName);
  const documented = names.find((name) => properties.has(normaliseName(name)));
  return !isStated && documented !== undefined && !isOwnKeyName(documented, made);
}

/** Where nothing reads it, a short id is the same item's only if the document says so. */
function isSameThing(
  { isDirect }: Recipe,
  made: Resource,
  { resource, parents }: SupplierWish,
): boolean {
  const isSameKind =
    resource.noun === made.noun ||
    [...(made.schemaNames ?? [])].some((name) => resource.schemaNames?.has(name));
  const keyNoun = splitIdentifier(resource.keys.at(-1) ?? "").noun;
  return isDirect || keyNoun === made.noun || (isSameKind && hasOwnStep(parents));
}
