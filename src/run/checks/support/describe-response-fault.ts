import { stringifyJson } from "../../../data/json.ts";
import { pointerSteps, valueUnder } from "../../../data/pointer.ts";
import { asList, isContainer } from "../../../data/values.ts";
import { describeRoute } from "../../../model/test-case.ts";
import type { ResponseFault } from "../../../schema/validation/validate-response.ts";
import type { Operation } from "../../../spec/document.ts";
import { describeConstraint } from "../../cases/describe-case.ts";
import type { Habit, Observation } from "../check.ts";
import { nameSchemaPlace } from "./describe-place.ts";
import { describeType } from "./describe-type.ts";

const LONGEST_ENUM_VALUE = 40;

export interface JudgedBody {
  readonly operation: Operation;
  readonly status: number;
  readonly body: unknown;
  /** The place of its media type in the document. */
  readonly pointer: string;
}

export function describeResponseFault(fault: ResponseFault, judged: JudgedBody): Observation {
  const { keyword, path } = fault;
  const pointer = fault.pointer ?? judged.pointer;
  const value = valueUnder(judged.body, pointerSteps(path));
  const sharedName = nameSchemaPlace(pointer);
  const name = sharedName ?? nameInlinePlace(pointer);
  const subject =
    sharedName ?? `${name || "The body"} in the answer of ${describeRoute(judged.operation)}`;
  const missing = keyword === "required" ? `.${fault.name}` : "";
  return {
    title: buildTitle(fault, subject, value, pointer),
    cause: pointer,
    rule: value === null ? "null" : keyword,
    part: `response ${judged.status} ${name}${missing}`.trim(),
    pointer,
    detail: `The body ${describeValue(fault, value)} at ${path || "its root"}.`,
    category: keyword === "writeOnly" ? "access-control" : undefined,
    habits: listHabits(fault, value),
  };
}

/** The body's own path may hold ids, as the keys of a map, so a name comes from the document. */
function nameInlinePlace(pointer: string): string {
  const names = [...pointer.matchAll(/\/properties\/([^/]+)/g)].map(([, name]) => name);
  return names.join(".");
}

function buildTitle(
  fault: ResponseFault,
  subject: string,
  value: unknown,
  pointer: string,
): string {
  const { keyword, name, schema } = fault;
  if (keyword === "writeOnly") {
    return `${subject} is writeOnly, but the server sends it`;
  }
  if (keyword === "required") {
    return `${subject} lacks the required property ${name}`;
  }
  if (keyword === "additionalProperties") {
    return `${subject} has properties that the document forbids`;
  }
  if (keyword === "anyOf" || keyword === "oneOf") {
    return `${subject} fits no branch of its ${keyword}`;
  }
  if (keyword === "type") {
    return `${subject} is ${describeType(value)}, not ${asList(schema.type).join(" or ")}`;
  }
  return `${subject} breaks ${describeConstraint({ keyword, name, schema, pointer }).text} in an answer`;
}

/**
 * An answer holds the API's real data, so a report shows only the values that cannot be private.
 */
function describeValue({ keyword }: ResponseFault, value: unknown): string {
  if (value === undefined) {
    return "has nothing";
  }
  const isShortChoice =
    keyword === "enum" && !isContainer(value) && String(value).length <= LONGEST_ENUM_VALUE;
  return isShortChoice || value === ""
    ? `has ${stringifyJson(value)}`
    : `has ${describeType(value)}`;
}

function listHabits({ keyword, schema }: ResponseFault, value: unknown): Habit[] {
  if (keyword === "writeOnly") {
    return [];
  }
  if (value === null) {
    return [
      { title: "The server sends null where the document does not allow it", fewestCauses: 3 },
    ];
  }
  if (value === "") {
    return [
      {
        title: "The server sends empty text where the document does not allow it",
        fewestCauses: 3,
      },
    ];
  }
  if (keyword !== "format") {
    return [];
  }
  return [
    { title: `The server sends values that break format: ${schema.format}`, fewestCauses: 3 },
  ];
}
