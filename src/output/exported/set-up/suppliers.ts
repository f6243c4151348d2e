import { readAnswerShape } from "../../../resources/inference/answer-shape.ts";
import { normaliseName } from "../../../resources/words.ts";
import { listSlots } from "../marks.ts";
import type { FieldSource, ItemKind, KeyFields, OpenRequest, ResourceFunction } from "../model.ts";
import { chooseInputFields } from "./field-names.ts";
import type { ScopeStep, Supplier } from "./request-plan.ts";

const toKeySlot = (source: FieldSource, names: readonly string[]) =>
  [{ kind: "field", source, names, encoding: "url" }] as const;

/**
 * Makes a function the supplier of a resource whose keys are in these fields. If it was planned for
 * another one, a test names fields and not keys.
 */
export function supplyFromFunction(
  source: ResourceFunction,
  wanted: KeyFields,
  isOwn: boolean,
): Supplier {
  const { operation, freshFields = [] } = source;
  const keys = findKind(source)?.keys ?? new Map<string, string[]>();
  // What a PUT makes is named by the path, and its answer need not repeat that.
  const inPath = operation.path.endsWith("}") ? [...keys.keys()].slice(-1) : [];
  const isFresh = (field: string): boolean =>
    freshFields.some((name) => normaliseName(name) === normaliseName(field));
  const { properties } = readAnswerShape(operation);
  const keyField = [...wanted.values()]
    .at(-1)
    ?.find((field) => isFresh(field) || properties.has(normaliseName(field)));
  return {
    origin: source,
    isOwn,
    nameField: keyField && isFresh(keyField) ? keyField : undefined,
    writeKey: (index) => {
      const [key = "", fields = []] = [...wanted][index] ?? [];
      return toKeySlot(
        source,
        keys.get(key)?.join() === fields.join() ? [key] : [...new Set([...fields, ...inPath])],
      );
    },
    findField: (pointers) => ({
      source,
      names: [...new Set([...chooseInputFields(pointers, operation), ...inPath])],
    }),
  };
}

/** Supplies the thing that a kind reads or removes. */
export function supplyItem(keys: KeyFields): Supplier {
  const names = [...keys.keys()];
  return {
    isOwn: true,
    writeKey: (index) => toKeySlot("item", names.slice(index, index + 1)),
    findField: (pointers) => ({
      source: "item",
      names: [
        ...new Set([
          ...pointers.slice(0, 2).map((pointer) => pointer.slice(1)),
          ...names.slice(-1),
        ]),
      ],
    }),
  };
}

function findKind({ item, cleanUp }: ResourceFunction): ItemKind | undefined {
  return item ?? cleanUp?.item;
}

/** A child must come from the very parent that the request names. */
export function hasSameParents(
  { parents }: ResourceFunction,
  earlier: readonly ScopeStep[],
): boolean {
  return earlier.every(
    ({ resource, supplier }) =>
      !parents.has(resource.id) || parents.get(resource.id) === supplier?.origin,
  );
}

export function hasOwnStep(steps: readonly ScopeStep[]): boolean {
  return steps.some(({ standing }) => standing === "own");
}

export function listParents(steps: readonly ScopeStep[]): ResourceFunction["parents"] {
  return new Map(
    steps.flatMap(({ resource, supplier }) =>
      supplier?.origin ? [[resource.id, supplier.origin] as const] : [],
    ),
  );
}

export function describeParents(steps: readonly ScopeStep[]): string {
  return steps
    .map(({ supplier }) =>
      typeof supplier?.origin === "object" ? supplier.origin.words.join("") : supplier?.origin,
    )
    .join(" ");
}

/** Lists the functions whose results the requests use. */
export function listNeeds(...requests: readonly (OpenRequest | undefined)[]): ResourceFunction[] {
  const slots = requests.flatMap((request) => (request ? listSlots(request) : []));
  const sources = slots.flatMap((slot) => (slot.kind === "field" ? [slot.source] : []));
  return [
    ...new Set(
      sources.filter((source) => source !== "item").filter((source) => source.kind !== "taken"),
    ),
  ];
}
