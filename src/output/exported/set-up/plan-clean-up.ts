import type { Resource } from "../../../resources/model.ts";
import { listSlots } from "../marks.ts";
import type { CleanUpFunction, OpenRequest } from "../model.ts";
import { listKeyFields } from "./field-names.ts";
import type { OperationPlanner } from "./operation-planner.ts";
import type { ExportPlan, FindSupplier } from "./request-plan.ts";
import { hasOwnStep, listNeeds, supplyItem } from "./suppliers.ts";

export type CleanUpDraft = Omit<CleanUpFunction, "words"> & { readonly resource: Resource };

/**
 * Plans how to recognise and remove what a request makes. It gives nothing for a request that makes
 * nothing known.
 */
export function planCleanUp(
  plan: ExportPlan,
  operations: OperationPlanner,
  findSupplier: FindSupplier,
): CleanUpDraft | undefined {
  const { operation, isOnItem } = plan.profile;
  const resource = findMadeResource(plan);
  if (resource === undefined) {
    return undefined;
  }
  const keys = listKeyFields(resource, operation);
  const isInsideOwn = isInsideOwnResource(resource, plan);

  const scope = [{ resource, supplier: supplyItem(keys, operation) }, ...plan.steps];
  const planUnderSameParents = (helper: Resource["remove"]): OpenRequest | undefined => {
    const planned = helper && operations.planHelper(helper, { findSupplier, scope });
    return planned && hasSameSteps(planned.plan, plan, resource) ? planned.request : undefined;
  };
  const lister = resource.recipes.find(
    ({ kind, isDirect }) => kind === "find" && isDirect,
  )?.operation;
  const listing = isInsideOwn ? undefined : planUnderSameParents(lister);
  const removal = planUnderSameParents(resource.remove);
  const remove = removal && namesItem(removal) ? removal : undefined;
  return {
    kind: "clean-up",
    resource,
    operation,
    noun: resource.noun,
    keys,
    needs: listNeeds(listing, remove),
    listing: listing && !namesItem(listing) ? listing : undefined,
    remove,
    itemPath: isOnItem ? renameKeys(plan, resource) : undefined,
    isInsideOwn,
  };
}

/** Tests run again and again, so what their valid requests make and cannot remove would pile up. */
export function leavesSomethingBehind(
  plan: ExportPlan,
  cleanUp: CleanUpFunction | undefined,
): boolean {
  if (cleanUp !== undefined) {
    return cleanUp.remove === undefined && !cleanUp.isInsideOwn;
  }
  return plan.profile.effect === "create" && !hasOwnStep(plan.steps);
}

/** Many servers make the item of a PUT that names none yet, whatever their documents say. */
function findMadeResource({ profile, steps }: ExportPlan): Resource | undefined {
  const last = steps.at(-1);
  const mayUpsert =
    profile.isOnItem && profile.operation.method === "PUT" && last?.standing === "unlikely";
  return profile.makes ?? (mayUpsert ? last.resource : undefined);
}

function isInsideOwnResource(resource: Resource, { steps, profile }: ExportPlan): boolean {
  const owned = new Set(
    steps.filter(({ standing }) => standing === "own").map((step) => step.resource.id),
  );
  // `PUT /stars/{pot}` with an own pot makes something that goes with the pot.
  let holder = profile.isOnItem ? resource : resource.parent;
  while (holder !== undefined && !owned.has(holder.id)) {
    holder = holder.parent;
  }
  return holder !== undefined;
}

function hasSameSteps(helper: ExportPlan, maker: ExportPlan, made: Resource): boolean {
  return helper.steps.every(({ resource, origin }) => {
    const counterpart = maker.steps.find((step) => step.resource.id === resource.id);
    return resource.id === made.id || counterpart === undefined || counterpart.origin === origin;
  });
}

function namesItem(request: OpenRequest): boolean {
  return listSlots(request).some((slot) => slot.kind === "field" && slot.source === "item");
}

/**
 * Gives the operation's path with the item's placeholders named as the resource's keys, and the
 * others as `*`.
 */
function renameKeys({ profile }: ExportPlan, { keys }: Resource): string {
  const names = profile.steps.at(-1)?.parameters.map(({ name }) => `{${name}}`) ?? [];
  const segments = profile.operation.path.split("/").map((segment) => {
    if (names.includes(segment)) {
      return `{${keys[names.indexOf(segment)]}}`;
    }
    return segment.includes("{") ? "*" : segment;
  });
  return segments.join("/");
}
