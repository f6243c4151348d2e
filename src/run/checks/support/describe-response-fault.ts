import { pointerSteps, valueUnder } from "../../../data/pointer.ts";
import { asList } from "../../../data/values.ts";
import { collectKinds } from "../../../schema/types.ts";
import type { ResponseFault } from "../../../schema/validation/validate-response.ts";
import { findSchemaName } from "../../../spec/schema.ts";
import { describeConstraint } from "../../cases/describe-case.ts";
import type { Habit, Observation } from "../check.ts";
import { describeAnswerValue } from "./describe-answer-value.ts";
import { nameSchemaPlace } from "./describe-place.ts";
import { describeType } from "./describe-type.ts";
import type { JudgedValue } from "./judged-value.ts";
import { nameAnswerPlace } from "./name-answer-place.ts";

export interface JudgedAnswer {
  readonly status: number;
  /** Such as `200 answer of GET /pots`. */
  readonly answer: string;
  readonly mediaPointer: string;
}

export const readFaultyValue = ({ path }: ResponseFault, { value }: JudgedValue): unknown =>
  valueUnder(value, pointerSteps(path));

/** The title follows from the cause, so no two findings share one. */
export function describeResponseFault(
  fault: ResponseFault,
  judged: JudgedValue,
  context: JudgedAnswer,
): Observation {
  const { keyword } = fault;
  const pointer = fault.pointer ?? context.mediaPointer;
  const value = readFaultyValue(fault, judged);
  const place = nameAnswerPlace(fault.schema.$pointer ?? context.mediaPointer, context);
  const name = nameSchemaPlace(pointer) ?? nameInlinePlace(pointer);
  const missing = keyword === "required" ? `.${fault.name}` : "";
  const predicate = describePredicate(fault, value);
  return {
    title: `${place.subject} ${predicate}`,
    cause: [place.key, keyword, ...asList(fault.name)].join("/"),
    rule: value === null ? "null" : keyword,
    part: `response ${context.status} ${name}${missing}`.trim(),
    pointer,
    detail: describeDetail(fault, judged),
    category: keyword === "writeOnly" ? "access-control" : undefined,
    habits: listHabits(fault, value, place.property, predicate),
  };
}

/** Files of accepted findings hold this name. The body's own path may hold ids, as keys of a map. */
function nameInlinePlace(pointer: string): string {
  const names = [...pointer.matchAll(/\/properties\/([^/]+)/g)].map(([, name]) => name);
  return names.join(".");
}

const isUnion = ({ keyword }: ResponseFault): boolean => keyword === "anyOf" || keyword === "oneOf";

/** Whether the value has a type that the schema, or each branch of its union, refuses. */
export const isOfWrongType = (fault: ResponseFault): boolean =>
  fault.keyword === "type" || (isUnion(fault) && fault.nearest === undefined);

function describeWantedTypes(fault: ResponseFault): string {
  const types = isUnion(fault) ? [...collectKinds(fault.schema)] : asList(fault.schema.type);
  const withArticle = (type: string): string => (/^[aio]/.test(type) ? `an ${type}` : `a ${type}`);
  return types.map((type) => (type === "null" ? type : withArticle(type))).join(" or ");
}

export function describeBrokenConstraint(fault: ResponseFault): string {
  const { keyword, name, schema, pointer = "" } = fault;
  return describeConstraint({ keyword, name, schema, pointer }).text;
}

function describePredicate(fault: ResponseFault, value: unknown): string {
  const { keyword, name } = fault;
  if (keyword === "writeOnly") {
    return "is writeOnly, but the server sends it";
  }
  if (keyword === "required") {
    return `lacks the required property ${name}`;
  }
  if (keyword === "additionalProperties") {
    return "has properties that the document forbids";
  }
  if (isOfWrongType(fault)) {
    return `is ${describeType(value)}, where the document has ${describeWantedTypes(fault)}`;
  }
  return isUnion(fault)
    ? `fits no branch of its ${keyword}`
    : `has a value that breaks ${describeBrokenConstraint(fault)}`;
}

function describeDetail(fault: ResponseFault, judged: JudgedValue): string {
  const { nearest, keyword, path } = fault;
  const first = nearest?.faults[0];
  if (nearest === undefined || first === undefined) {
    return `${judged.label} ${describeBreach(fault, judged)}.`;
  }
  const branch = findSchemaName(nearest.schema) ?? `number ${nearest.index + 1}`;
  const more = nearest.faults.length > 1 ? `, and ${nearest.faults.length - 1} more` : "";
  return (
    `${judged.label} fits no branch of ${keyword} at ${path || "its root"}. ` +
    `The nearest is ${branch}, for which it ${describeBreach(first, judged)}${more}.`
  );
}

function describeBreach(fault: ResponseFault, judged: JudgedValue): string {
  const { keyword, path, schema } = fault;
  const value = readFaultyValue(fault, judged);
  if (value === undefined) {
    return `lacks ${path}, which is required`;
  }
  const shown = describeAnswerValue({ value, place: path, keyword, schema });
  const has = `has ${shown} at ${path || "its root"}`;
  if (isOfWrongType(fault)) {
    return `${has}, where the document has ${describeWantedTypes(fault)}`;
  }
  return `${has}, which breaks ${describeBrokenConstraint(fault)}`;
}

/** The widest first. Schemas that are made from one model repeat its faults under the same names. */
function listHabits(
  { keyword, schema }: ResponseFault,
  value: unknown,
  property: string | undefined,
  predicate: string,
): Habit[] {
  const ofServer = (what: string): Habit => ({
    title: `The server sends ${what}`,
    fewestCauses: 3,
  });
  if (keyword === "writeOnly") {
    return [];
  }
  if (keyword === "required") {
    return [{ title: `In several schemas, an answer ${predicate}`, fewestCauses: 2 }];
  }
  const ofProperty =
    property === undefined
      ? []
      : [{ title: `In several schemas, the property ${property} ${predicate}`, fewestCauses: 2 }];
  if (value === null) {
    return [ofServer("null where the document does not allow it"), ...ofProperty];
  }
  if (value === "") {
    const ofEmpty = ofServer("empty text where the document does not allow it");
    return keyword === "format" ? [ofEmpty, ...ofProperty] : [ofEmpty];
  }
  return keyword === "format"
    ? [ofServer(`values that break format: ${schema.format}`), ...ofProperty]
    : ofProperty;
}
