import type { JsonObject } from "../../data/values.ts";
import { guessKeyFields } from "../../resources/inference/key-fields.ts";
import {
  holdsMark,
  isScalar,
  listOwnFields,
  readIdentity,
  readRecords,
  showsMark,
} from "../../resources/records.ts";
import type { RunContext } from "../execute/context.ts";
import type { KeyChoice } from "../execute/item-fields.ts";
import { listKeyChoices, mayBeOwnKey } from "../execute/item-fields.ts";
import type { Item } from "../execute/prepared-request.ts";
import { readHeaderFields } from "../execute/read-answer.ts";
import { isLongKey } from "../journal/owned-item.ts";
import { isOtherRecord } from "./likeness.ts";

/** The keys that could be an item's own, best first. */
export function listOwnKeys(
  item: Item,
  marks: readonly string[],
  context: RunContext,
): KeyChoice[] {
  const { resource, sources } = item;
  const step = context.catalog.findStep(resource);
  const maker = sources[0]?.prepared.profile.operation;
  const recipe = resource.recipes.find(({ operation }) => operation === maker);
  const fields = recipe?.fields.length
    ? recipe.fields
    : guessKeyFields(resource.keys, resource.noun);
  const choices = step ? listKeyChoices(step, item, fields, context.literalShapes) : [];
  return choices.filter((choice) => {
    const [field = "", value] = [choice.fields.at(-1), choice.values.at(-1)];
    const isStated = recipe?.isStated === true && fields.at(-1)?.[0] === field;
    const isOthers = isLongKey(value) && context.holdings.wasFound(String(value));
    return holdsMark(value, marks) || isStated || (mayBeOwnKey(field, item) && !isOthers);
  });
}

/** What the answer to its creation said of an item, without what was only sent. */
export function readShownRecord({ sources: [source], resource }: Item): JsonObject {
  const [record] = readRecords(source?.answer, resource.noun);
  return { ...readHeaderFields(source?.headers ?? [], resource), ...record };
}

export function isMadeAtItsPath({ resource, sources: [source] }: Item): boolean {
  return resource.recipes.some(
    ({ isDirect, operation }) => isDirect && operation === source?.prepared.profile.operation,
  );
}

/** Whether a record that was read is this item, and no other thing with the same number. */
export function isSameItem(
  item: Item,
  read: JsonObject,
  marks: readonly string[],
  keys: readonly unknown[],
): boolean {
  if (showsMark(read, marks) || holdsMark(keys.at(-1), marks)) {
    return true;
  }
  const { noun } = item.resource;
  const identity = readIdentity(read, noun);
  const contradicts =
    Object.keys(read).some((key) => isScalar(read[key]) && holdsMark(item.record[key], marks)) ||
    (!isMadeAtItsPath(item) && isOtherRecord(readShownRecord(item), read));
  const hasIdentity =
    identity === undefined ? keys.length > 0 : identity === readIdentity(item.record, noun);
  return hasIdentity && !contradicts && (item.sources[0]?.status !== 202 || marks.length === 0);
}

/** Whether the answer to a creation names the item itself, and neither another one nor a job. */
export function hasOwnId(item: Item): boolean {
  const shown = readShownRecord(item);
  const identity = readIdentity(shown, item.resource.noun);
  return (
    item.sources[0]?.status !== 202 &&
    listOwnFields(shown).some(
      ({ pointer, value }) => String(value) === identity && mayBeOwnKey(pointer, item),
    )
  );
}
