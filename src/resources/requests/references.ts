import { pointerSteps } from "../../data/pointer.ts";
import type { MergedSchema } from "../../schema/merge.ts";
import { admits } from "../../schema/types.ts";
import { findSchemaName } from "../../spec/schema.ts";
import type { ResourceCatalog } from "../catalog.ts";
import { guessFields } from "../inference/key-fields.ts";
import type { OperationProfile, Resource } from "../model.ts";
import { toMemberSchema, toPlainSchema } from "../plain-schema.ts";
import { ENVELOPE_KEY } from "../records.ts";
import { normaliseName, splitIdentifier, splitWords, toNoun } from "../words.ts";
import type { Input } from "./inputs.ts";

/** A guess that an input outside the path names a resource. */
export interface Reference {
  readonly resource: Resource;
  readonly fields: readonly string[];
  /**
   * Whether the name or the type leaves little doubt. Any other guess waits until the server
   * refuses a request.
   */
  readonly isStrong: boolean;
}

/** The fields in which a record gives its own address. */
export const LINK_FIELDS = ["/@id", "/self", "/url", "/href", "/uri", "/links/self", "/location"];

const ID_WORDS = new Set(["id", "uuid", "pk"]);

/** Whether an input holds the id of something, whether or not it is known of what. */
export function isIdInput({ name, description }: Input): boolean {
  return (
    ID_WORDS.has(splitIdentifier(name).identifier ?? "") ||
    /^(the |an? )?(id|uuid)s? of\b/i.test(description)
  );
}

/** Whether a field stands at the top of its body, or in an envelope such as `data`. */
export function isTopField({ kind, key }: Input): boolean {
  const holders = pointerSteps(key).slice(0, -1);
  const isEnvelope = (step: string): boolean =>
    ENVELOPE_KEY.test(step) || /^(attributes|metadata)$/.test(step);
  return kind === "field" && key !== "" && holders.every(isEnvelope);
}

/** Whether a creation gives its item's key by this field, as `pot_id` does in `POST /pots`. */
export function isChosenKey(input: Input, { makes, effect }: OperationProfile): boolean {
  if (makes === undefined || effect === "create-item" || !isTopField(input)) {
    return false;
  }
  const key = makes.keys.at(-1) ?? "";
  const names = [key, splitIdentifier(key).identifier ?? "", makes.noun, `${makes.noun} id`];
  return (
    toPlainSchema(input.schema).type === "string" &&
    isOpenScalar(toPlainSchema(input.schema)) &&
    names.some((name) => normaliseName(name) === normaliseName(input.name))
  );
}

/** The resource whose whole records an input takes, as its schema's name tells. */
export function findRecordReference(
  input: Input,
  profile: OperationProfile,
  catalog: ResourceCatalog,
): Resource[] {
  const { $members, properties } = toPlainSchema(toMemberSchema(input.schema));
  const schemaNames = properties === undefined ? [] : $members.map(findSchemaName);
  const nouns = [...schemaNames, input.name].map((name) => toNoun(name ?? ""));
  const fits = (resource: Resource): boolean =>
    resource.recipes.length > 0 &&
    properties !== undefined &&
    (nouns.includes(resource.noun) ||
      schemaNames.some((name) => resource.schemaNames?.has(name ?? "")));
  return catalog.resources
    .filter(fits)
    .sort((a, b) => measureNearness(b, profile) - measureNearness(a, profile));
}

export function findReference(
  input: Input,
  profile: OperationProfile,
  catalog: ResourceCatalog,
): Reference | undefined {
  const value = toPlainSchema(toMemberSchema(input.schema));
  if (!isOpenScalar(value) || isChosenKey(input, profile)) {
    return undefined;
  }
  const { noun, identifier } = splitIdentifier(input.name);
  const named = findNamedResource(input, noun, profile, catalog);
  if (named === undefined) {
    const isBareIdentifier = identifier !== undefined && noun === "";
    return isBareIdentifier ? undefined : findDescribed(input, profile, catalog);
  }
  const isId = isIdInput(input);
  if (/^(iri|uri)-reference$/.test(value.format ?? "")) {
    return { resource: named, fields: LINK_FIELDS, isStrong: true };
  }
  const isIdTyped = value.format === "uuid" || value.type === "integer";
  if (!isId && namesSomethingNew(noun, named, profile, isIdTyped)) {
    return undefined;
  }
  const fieldName = identifier ?? (isIdTyped ? "id" : named.noun);
  return {
    resource: named,
    fields: guessFields(fieldName, named.noun),
    isStrong: isId || isIdTyped,
  };
}

function isOpenScalar(value: MergedSchema): boolean {
  const isScalar =
    (admits(value, "string") || admits(value, "number")) && value.properties === undefined;
  return isScalar && value.enum === undefined && value.const === undefined;
}

/** `pot_name` in the request that makes a pot is no reference to a pot. */
function namesSomethingNew(
  noun: string,
  named: Resource,
  { makes }: OperationProfile,
  isIdTyped: boolean,
): boolean {
  const namesWhatIsMade = named.noun === makes?.noun && (!isIdTyped || noun === named.noun);
  return namesWhatIsMade || (splitWords(noun)[0] === "new" && noun !== `new ${named.noun}`);
}

/**
 * `parent_flow_run_id` names a flow run, `{ pot: { id } }` a pot, and a bare `ids` what the
 * operation's path is about.
 */
function findNamedResource(
  input: Input,
  noun: string,
  profile: OperationProfile,
  catalog: ResourceCatalog,
): Resource | undefined {
  const words = splitWords(noun === "" ? findImpliedNoun(input, profile) : noun);
  for (const start of words.keys()) {
    const resource = chooseResource(words.slice(start).join(" "), profile, catalog);
    if (resource !== undefined) {
      return resource;
    }
  }
  return undefined;
}

function findImpliedNoun(input: Input, { operation, effect, steps }: OperationProfile): string {
  const holder =
    input.kind === "field"
      ? input.key
          .split("/")
          .slice(1, -1)
          .findLast((step) => !/^\d+$/.test(step))
      : undefined;
  if (holder !== undefined) {
    return toNoun(holder);
  }
  if (effect === "create" || steps.length > 0) {
    return "";
  }
  const segments = operation.path.split("/").filter((segment) => segment !== "");
  return toNoun(segments.at(-2) ?? segments.at(-1) ?? "");
}

/** A description such as "The branch to merge into" may name what the input's own name does not. */
function findDescribed(
  input: Input,
  profile: OperationProfile,
  catalog: ResourceCatalog,
): Reference | undefined {
  for (const word of splitWords(input.description).slice(0, 12)) {
    const resource = chooseResource(toNoun(word), profile, catalog);
    if (resource === undefined || resource.noun === profile.makes?.noun) {
      continue;
    }
    if (profile.steps.some((step) => step.resource.noun === resource.noun)) {
      continue;
    }
    const isId = isIdInput(input);
    const fields = guessFields(isId ? "id" : resource.noun, resource.noun);
    return { resource, fields, isStrong: isId };
  }
  return undefined;
}

/** Of the resources with a noun, the one that is nearest to the operation. */
function chooseResource(
  noun: string,
  profile: OperationProfile,
  catalog: ResourceCatalog,
): Resource | undefined {
  const candidates = catalog.findByNoun(noun).filter(({ recipes }) => recipes.length > 0);
  const ranked = candidates.map((resource) => ({
    resource,
    nearness: measureNearness(resource, profile),
  }));
  return ranked.sort((a, b) => b.nearness - a.nearness)[0]?.resource;
}

function measureNearness(
  { id, parent, recipes }: Resource,
  { operation, steps }: OperationProfile,
): number {
  const hasOwnMaker = recipes.some(
    (recipe) => recipe.isDirect && recipe.kind === "make" && !recipe.operation.path.endsWith("}"),
  );
  const parentIndex = steps.findIndex(({ resource }) => resource === parent);
  const isUnderOtherParent = parent !== undefined && parentIndex < 0;
  const [ownSegments, segments] = [operation.path.split("/"), id.split("/")];
  const shared = segments.findIndex((segment, index) => segment !== ownSegments[index]);
  const sharedSegments = shared < 0 ? segments.length : shared;
  const place = Number(parentIndex >= 0) * 10 - Number(isUnderOtherParent) * 30;
  return place + Number(hasOwnMaker) * 20 + sharedSegments * 2 - segments.length;
}
