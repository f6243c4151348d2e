import { percentDecode, pointerSteps, valueUnder } from "../../data/pointer.ts";
import { own } from "../../data/values.ts";
import { headerIn } from "../../http/headers.ts";
import { percentEncode } from "../../http/text.ts";
import { isExpression } from "../../resources/inference/apply-links.ts";
import { isOwnKeyName } from "../../resources/inference/key-fields.ts";
import { toShape } from "../../resources/inference/route.ts";
import type { PathStep, Recipe } from "../../resources/model.ts";
import type { Scalar } from "../../resources/records.ts";
import {
  holdsMark,
  isScalar,
  listAllFields,
  listOwnFields,
  rankFields,
  readField,
  readFieldName,
} from "../../resources/records.ts";
import type { FieldValue } from "../../resources/requests/field-values.ts";
import { listFieldValues } from "../../resources/requests/field-values.ts";
import { LINK_FIELDS } from "../../resources/requests/references.ts";
import { normaliseName, splitIdentifier } from "../../resources/words.ts";
import { isValid } from "../../schema/validation/validate.ts";
import type { Parameter } from "../../spec/document.ts";
import { isLongKey } from "../journal/owned-item.ts";
import type { Item, ItemSource } from "./prepared-request.ts";
import { withLineage } from "./prepared-request.ts";
import { readValueHeaders } from "./read-answer.ts";

const EXPRESSION = /^\$(request|response)\.(header|query|path|body)(?:[.#](.*))?$/s;

/**
 * A field of the item, or of an ancestor: `/flow/name` is the name of the flow that it was made
 * under. A link's runtime expression is about the request that gave the item.
 */
export function readItemField(item: Item, field: string): unknown {
  const [source] = item.sources;
  if (isExpression(field)) {
    return source && evaluate(field, source);
  }
  const value =
    readField(item.record, field) ??
    readField(source?.answer, field) ??
    readField(readValueHeaders(source?.headers ?? []), field);
  const [holder = "", ...rest] = pointerSteps(field);
  if (value !== undefined || rest.length === 0) {
    return value;
  }
  const ancestor = withLineage(item.lineage).find(
    ({ resource }) => normaliseName(resource.noun) === normaliseName(holder),
  );
  return ancestor?.item && readField(ancestor.item.record, `/${rest.join("/")}`);
}

function evaluate(expression: string, source: ItemSource): unknown {
  const { testCase, request, status, headers, answer } = source;
  if (!expression.startsWith("$")) {
    const inner = [...expression.matchAll(/\{(\$[^}]*)\}/g)].map(([, one = ""]) =>
      evaluate(one, source),
    );
    return inner.every(isScalar)
      ? expression.replace(/\{\$[^}]*\}/g, () => String(inner.shift()))
      : undefined;
  }
  const [, side, part, name = ""] = EXPRESSION.exec(expression) ?? [];
  const isRequest = side === "request";
  switch (part) {
    case "body":
      return valueUnder(isRequest ? testCase.body : answer, pointerSteps(percentDecode(name)));
    case "header":
      return headerIn(isRequest ? request.headers : headers, name.toLowerCase());
    case "query":
      return own(testCase.queryParams, name);
    case "path":
      return own(testCase.pathParams, name);
    default:
      return own({ $url: request.url, $method: request.method, $statusCode: status }, expression);
  }
}

/** A guess at the fields of an item that are the keys of a step. */
export interface KeyChoice {
  readonly fields: readonly string[];
  readonly values: readonly Scalar[];
}

const MOST_GUESSED_KEYS = 3;
const MOST_OTHER_KEYS = 6;

/** The likely keys, best first: the fields that are named for it, then any other that fits. */
export function listKeyChoices(
  step: PathStep,
  item: Item,
  fields: Recipe["fields"],
  literalShapes: ReadonlySet<string>,
): KeyChoice[] {
  const readKeys = (candidates: readonly string[], { schema }: Parameter): FieldValue[] =>
    listFieldValues(candidates, (field) => readItemField(item, field), schema).filter(({ value }) =>
      staysInPlace(value, step, literalShapes),
    );
  const byKey = step.parameters.map((parameter, index) => readKeys(fields[index] ?? [], parameter));
  const holders = byKey.slice(0, -1).flatMap(([best]) => best ?? []);
  const [last, named = []] = [step.parameters.at(-1), byKey.at(-1)?.slice(0, MOST_GUESSED_KEYS)];
  if (last === undefined || holders.length < byKey.length - 1) {
    return [];
  }
  const rest = rankFields(listAllFields(item.record), [last.name, step.resource.noun]);
  const others = readKeys(
    rest.map(({ pointer }) => pointer),
    last,
  ).filter(
    ({ value }) =>
      isValid(last.schema, value) &&
      !/\s|:\/\/|^\d{4}-\d\d-\d\dT|^(W\/)?"/.test(String(value)) &&
      named.every((one) => one.value !== value),
  );
  return [...named, ...others.slice(0, MOST_OTHER_KEYS)].map((key) => ({
    fields: [...holders, key].map(({ field }) => field),
    values: [...holders, key].map(({ value }) => value),
  }));
}

/**
 * A value from an answer is data. It must not lead a request to another path, however a server
 * decodes it.
 */
function staysInPlace(
  value: Scalar,
  { resource, parameters }: PathStep,
  literalShapes: ReadonlySet<string>,
): boolean {
  const text = String(value);
  const pieces = text.split(/[/\\]|%2f|%5c/i);
  if (pieces.some((piece) => /^(\.|%2e){0,2}(;.*)?$/i.test(piece))) {
    return false;
  }
  if (parameters.some(({ allowReserved }) => allowReserved) && percentEncode(text) !== text) {
    return false;
  }
  return !literalShapes.has(toShape(resource.id).replace(/\{\}$/, () => text));
}

/**
 * Whether a field may hold the item's own key. `petId` in a visit is a foreign key, and so is the
 * `id` of an inner record.
 */
export function mayBeOwnKey(field: string, { resource, record }: Item): boolean {
  if (isExpression(field)) {
    return true;
  }
  const name = readFieldName(field);
  const { identifier } = splitIdentifier(name);
  const isInner = pointerSteps(field).length > 1 && readField(record, field) !== undefined;
  if (isInner && listOwnFields(record).every(({ pointer }) => pointer !== field)) {
    return false;
  }
  const value = readField(record, field);
  return (
    isOwnKeyName(name, resource) ||
    (identifier === undefined && isLongKey(value) && !/(by|owner|parent)$/i.test(name))
  );
}

/** The values by which a request may name an own item outside its path. */
export function listOwnNames(
  item: Item,
  keys: readonly unknown[],
  marks: readonly string[],
): string[] {
  const fields = listOwnFields(item.record).filter(
    ({ pointer, value }) =>
      (holdsMark(value, marks) && String(value).length <= 200) ||
      LINK_FIELDS.includes(pointer) ||
      (mayBeOwnKey(pointer, item) && (isLongKey(value) || /^\/(id|pk)$/.test(pointer))),
  );
  return [...new Set([...keys.slice(-1), ...fields.map(({ value }) => value)].map(String))];
}
