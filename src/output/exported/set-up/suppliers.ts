import type { Recipe, Resource } from "../../../resources/model.ts";
import type { Operation } from "../../../spec/document.ts";
import { listSlots } from "../marks.ts";
import type { FieldSource, KeyFields, OpenRequest, ResourceFunction } from "../model.ts";
import { chooseInputFields, chooseKeyFields } from "./field-names.ts";
import type { PlannedStep, Supplier } from "./request-plan.ts";

/**
 * Makes a function the supplier of a resource. If it was planned for another one, a test names
 * fields and not keys.
 */
export function supplyFromFunction(
  source: ResourceFunction,
  resource: Resource,
  recipe: Recipe,
  isOwn: boolean,
): Supplier {
  const supplier = createSupplier(source, isOwn, source.keys, recipe.operation);
  const nameKey = (index: number): readonly string[] => {
    const key = resource.keys[index] ?? "";
    const fields = recipe.fields[index] ?? [];
    const isSameKey =
      source.keys.get(key)?.join() === chooseKeyFields(fields, recipe.operation).join();
    return isSameKey ? [key] : supplier.nameFields(fields);
  };
  return { ...supplier, nameKey };
}

/** Supplies the thing that a clean-up removes. */
export function supplyItem(keys: KeyFields, maker: Operation): Supplier {
  return createSupplier("item", true, keys, maker);
}

function createSupplier(
  source: FieldSource,
  isOwn: boolean,
  keys: KeyFields,
  operation: Operation,
): Supplier {
  const keyNames = [...keys.keys()];
  return {
    source,
    isOwn,
    nameKey: (index) => keyNames.slice(index, index + 1),
    nameFields: (pointers) => {
      const fields = chooseInputFields(pointers, operation);
      // What a PUT makes is named by the path, and its answer need not repeat that.
      const isNamedByPath = operation.path.endsWith("}");
      return [...new Set([...fields, ...(isNamedByPath ? keyNames.slice(-1) : [])])];
    },
  };
}

/** A child must come from the very parent that the request names. */
export function hasSameParents(
  { parents }: ResourceFunction,
  earlier: readonly PlannedStep[],
): boolean {
  return earlier.every(
    ({ resource, origin }) => !parents.has(resource.id) || parents.get(resource.id) === origin,
  );
}

export function hasOwnStep(steps: readonly PlannedStep[]): boolean {
  return steps.some(({ standing }) => standing === "own");
}

export function listParents(steps: readonly PlannedStep[]): ResourceFunction["parents"] {
  return new Map(
    steps.flatMap(({ resource, origin }) =>
      origin === undefined ? [] : [[resource.id, origin] as const],
    ),
  );
}

/** Lists the functions whose results the requests use. */
export function listNeeds(...requests: readonly (OpenRequest | undefined)[]): ResourceFunction[] {
  const slots = requests.flatMap((request) => (request ? listSlots(request) : []));
  return [
    ...new Set(
      slots.flatMap((slot) =>
        slot.kind === "field" && slot.source !== "item" ? [slot.source] : [],
      ),
    ),
  ];
}
