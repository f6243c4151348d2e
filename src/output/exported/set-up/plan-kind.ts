import type { TestCase } from "../../../model/test-case.ts";
import { isSafe } from "../../../policy/holdings.ts";
import { findRole } from "../../../policy/input-roles.ts";
import type { OperationProfile, Resource } from "../../../resources/model.ts";
import { findPaging, type Paging } from "../../../resources/paging.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import { isIdentityInput } from "../../../resources/requests/fresh-formats.ts";
import { mayUpsert } from "../../../resources/requests/guess-source.ts";
import { listInputs } from "../../../resources/requests/inputs.ts";
import { admits } from "../../../schema/types.ts";
import type { Operation } from "../../../spec/document.ts";
import { readPlaceholder } from "../../../spec/placeholder.ts";
import { listSlots } from "../marks.ts";
import type { ItemKind, KeyFields, OpenRequest, PageParameter } from "../model.ts";
import { listKeyFields } from "./field-names.ts";
import type { HelperRequest, OperationPlanner, SupplierScope } from "./operation-planner.ts";
import type { ExportContext, ExportPlan, FindSupplier, ScopeStep } from "./request-plan.ts";
import { hasOwnStep, supplyItem } from "./suppliers.ts";

const USUAL_PAGE = 100;
const LARGEST_PAGE = 1000;

/** A request that may make something. */
export interface Creation {
  readonly profile: OperationProfile;
  readonly validCase: TestCase;
  readonly steps: readonly ScopeStep[];
}

/**
 * Plans how to recognise and remove what a request makes. It gives nothing for a request that makes
 * nothing known.
 */
export function planMadeKind(
  creation: Creation,
  operations: OperationPlanner,
  findSupplier: FindSupplier,
): ItemKind | undefined {
  const { profile, steps } = creation;
  const { operation, isOnItem } = profile;
  const resource = findMadeResource(creation);
  if (resource === undefined) {
    return undefined;
  }
  const keys = listKeyFields(resource, operation, resource);
  const parents = { findSupplier, scope: steps.filter((step) => step.resource.id !== resource.id) };
  const list = findList(resource, operations.context);
  const listed = list && planListing(list, parents, operations);
  // `PUT /stars/{pot}` with an own pot makes something that goes with the pot.
  const holders = isOnItem
    ? steps.slice(-2)
    : steps.filter((step) => step.resource.id === resource.parent?.id);
  const isInsideOwn = hasOwnStep(holders) && (!isOnItem || isSafe(steps.at(-1)?.standing));
  return {
    resource,
    keys,
    read: planOnItem(resource.read, { resource, keys }, parents, operations),
    listing: listed?.request,
    paging: listed?.paging,
    remove: planOnItem(resource.remove, { resource, keys }, parents, operations),
    collection: resource.id.split("/").findLast((segment) => !segment.includes("{")),
    keysInPath: isOnItem && isSafe(steps.at(-1)?.standing) ? matchKeys(profile) : undefined,
    mayBeKeys: isInsideOwn ? [] : listPossibleKeys(creation, operations.context),
    isInsideOwn,
    listsCreated: operation.statuses.some((status) => /^20[12]$/.test(status)),
  };
}

/** Tests run again and again, so what their valid requests make and cannot remove would pile up. */
export function leavesSomethingBehind(
  { profile, steps }: Creation,
  kind: ItemKind | undefined,
): boolean {
  return kind
    ? kind.remove === undefined && !kind.isInsideOwn
    : profile.effect === "create" && !hasOwnStep(steps);
}

/** Plans the read or the removal of an item, whose keys the exported code fills in. */
export function planOnItem(
  operation: Operation | undefined,
  { resource, keys }: { readonly resource: Resource; readonly keys: KeyFields },
  { findSupplier, scope }: SupplierScope,
  operations: OperationPlanner,
): OpenRequest | undefined {
  const item: ScopeStep = { resource, standing: "own", supplier: supplyItem(keys) };
  const request =
    operation &&
    operations.planHelper(operation, { findSupplier, scope: [item, ...scope] })?.request;
  const namesItem =
    request && listSlots(request).some((slot) => slot.kind === "field" && slot.source === "item");
  return namesItem ? request : undefined;
}

/** Plans a list with large pages, and says how to ask for the next. */
export function planListing(
  operation: Operation,
  supply: SupplierScope,
  operations: OperationPlanner,
): (HelperRequest & { readonly paging?: PageParameter }) | undefined {
  const readPaging = ({ validCase }: ExportPlan): Paging =>
    findPaging(listInputs(validCase, operation, operations.context.document));
  const helper = operations.planHelper(operation, supply, (plan) => {
    const { limit } = readPaging(plan);
    const largest = Number(limit && (toPlainSchema(limit.schema).maximum ?? USUAL_PAGE));
    return limit ? [{ input: limit, standIn: Math.min(largest, LARGEST_PAGE) }] : [];
  });
  return helper && { ...helper, paging: choosePageParameter(readPaging(helper.plan)) };
}

function choosePageParameter({ cursor, offset, page }: Paging): PageParameter | undefined {
  const input = [offset, page, cursor].find((one) => one?.kind === "parameter");
  if (input === undefined) {
    return undefined;
  }
  const { default: usual, minimum } = toPlainSchema(input.schema);
  const styles = new Map([
    [offset, "offset"],
    [cursor, "cursor"],
  ] as const);
  return {
    name: input.name,
    style: styles.get(input) ?? ((usual ?? minimum) === 0 ? "page 0" : "page 1"),
  };
}

/** The operation that lists the members of a resource under their own parents. */
function findList(resource: Resource, { catalog }: ExportContext): Operation | undefined {
  const parents = catalog.listAncestors(resource).map(({ id }) => id);
  const lists = resource.recipes.filter(({ kind, operation, isDirect }) => {
    const ids = catalog.profile(operation).steps.map((step) => step.resource.id);
    const isMakers = resource.recipes.some(
      (one) => one.kind === "make" && one.operation.path === operation.path,
    );
    return kind === "find" && ids.join() === parents.join() && (isDirect || isMakers);
  });
  return (lists.find(({ isDirect, isStated }) => isDirect && !isStated) ?? lists[0])?.operation;
}

/** Many servers make the item of a PUT that names none yet, whatever their documents say. */
function findMadeResource({ profile, steps }: Creation): Resource | undefined {
  const last = steps.at(-1);
  const isNewKey =
    profile.isOnItem && profile.operation.method === "PUT" && last?.standing === "unlikely";
  return profile.makes ?? (isNewKey ? last.resource : undefined);
}

/** Whether a stored member has such a value already, only its list can tell. */
function listPossibleKeys({ profile, validCase }: Creation, context: ExportContext): string[] {
  return listInputs(validCase, profile.operation, context.document)
    .filter((input) => {
      const { mayBeKey, resource, isVerb, schema } = findRole(input, profile, context);
      const { properties, type } = toPlainSchema(input.schema);
      const isText = !isVerb && admits(toPlainSchema(schema), "string");
      const isPlain = properties === undefined && type !== "array" && type !== "object";
      return (
        mayBeKey &&
        isPlain &&
        !resource &&
        (isIdentityInput(input) || (isText && mayUpsert(profile)))
      );
    })
    .map(({ name }) => name);
}

/** A regular expression for the operation's path, with a group for each key of its last step. */
function matchKeys({ operation, steps }: OperationProfile): string {
  const [path = ""] = operation.path.split(/[?#](?![^{]*\})/);
  const parameters = steps.flatMap((step) => step.parameters);
  return path.replace(/\{([^/]*?(?:=.*?)?)\}|[^\w/-]/g, (_, written?: string) => {
    if (written === undefined) {
      return ".+?";
    }
    const parameter = parameters.find(
      ({ name }) => name === written || name === readPlaceholder(written).name,
    );
    const value = parameter?.resourceName === undefined ? "[^/]+" : ".+";
    return steps.at(-1)?.parameters.some((key) => key === parameter) ? `(${value})` : value;
  });
}
