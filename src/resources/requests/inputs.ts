import { getOrPut } from "../../data/collections.ts";
import { stringifyJson, tryParseJson } from "../../data/json.ts";
import { childPointer, pointerSteps, valueUnder } from "../../data/pointer.ts";
import { isContainer, isObject, type JsonObject, own, setOwn } from "../../data/values.ts";
import type { TestCase } from "../../model/test-case.ts";
import { withParameter } from "../../providers/changes.ts";
import { whyExempt } from "../../providers/exemption.ts";
import { isReadOnly } from "../../schema/conjunction.ts";
import { merge } from "../../schema/merge.ts";
import { listFamily } from "../../schema/types.ts";
import type { ApiDocument, MediaType, Operation, Parameter } from "../../spec/document.ts";
import { classifyMediaType, findDeclaredMedia } from "../../spec/media-types.ts";
import { ANY, type Schema } from "../../spec/schema.ts";
import { toPlainSchema } from "../plain-schema.ts";
import { readFieldName } from "../records.ts";
import { findBorrowedSchema } from "./borrowed-schema.ts";

interface InputFacts {
  /** As in `validValues`: the parameter's name, or a JSON pointer into the body. */
  readonly key: string;
  readonly name: string;
  readonly schema: Schema;
  readonly required: boolean;
  readonly description: string;
}

/** A place in a request that takes a value. */
export type Input = InputFacts &
  ({ readonly kind: "parameter"; readonly parameter: Parameter } | { readonly kind: "field" });

/** A value for an input. With `undefined`, the input is left out. */
export interface Assignment {
  readonly input: Input;
  readonly value: unknown;
}

const DEEPEST_FIELD = 5;
const MOST_ITEMS = 3;

const parameterInputs = new WeakMap<Parameter, Input>();

export function toParameterInput(parameter: Parameter, document: ApiDocument): Input {
  const { name, schema, required, pointer } = parameter;
  return getOrPut(parameterInputs, parameter, () => ({
    kind: "parameter",
    parameter,
    key: name,
    name,
    schema,
    required,
    description: document.findDescription?.(pointer) ?? "",
  }));
}

export function toFieldInput(
  pointer: string,
  schema: Schema = ANY,
  required = false,
  description = "",
): Input {
  const name = readFieldName(pointer);
  return { kind: "field", key: pointer, name, schema, required, description };
}

/** The input at a pointer into a body, in whichever branch of a union declares it. */
export function findFieldInput(root: Schema, pointer: string, document: ApiDocument): Input {
  let [schema, required, description] = [root, true, ""];
  for (const step of pointerSteps(pointer)) {
    const family = listFamily(schema).map(merge);
    const isIndex = /^\d+$/.test(step);
    const members = family.map((one) => (isIndex && one.items) || own(one.properties, step));
    schema = members.find(Boolean) ?? ANY;
    required = family.some((one) => one.required?.includes(step));
    description = describeSchema(schema, document) || (isIndex ? description : "");
  }
  return toFieldInput(pointer, schema, required, description);
}

export function findMediaType(request: TestCase, operation: Operation): MediaType | undefined {
  return findDeclaredMedia(
    operation.requestBody?.content ?? [],
    request.requestBodyMediaType ?? "application/json",
  );
}

/**
 * The inputs outside the path: the parameters, and the fields of each object that the body has or
 * could have next.
 */
export function listInputs(
  request: TestCase,
  operation: Operation,
  document: ApiDocument,
): Input[] {
  const parameters = operation.parameters
    .filter((parameter) => parameter.in !== "path" && whyExempt(parameter, operation) === undefined)
    .map((parameter) => toParameterInput(parameter, document));
  const media = findMediaType(request, operation);
  if (media === undefined || !isContainer(request.body)) {
    return parameters;
  }
  const schema = findBorrowedSchema(operation, document) ?? media.schema;
  return [...parameters, ...listFields(schema, request.body, "", document)];
}

function listFields(
  schema: Schema,
  value: unknown,
  pointer: string,
  document: ApiDocument,
): Input[] {
  if (pointerSteps(pointer).length >= DEEPEST_FIELD) {
    return [];
  }
  const plain = toPlainSchema(schema);
  if (Array.isArray(value)) {
    const listInItem = (item: unknown, index: number): Input[] =>
      isObject(item)
        ? listFields(plain.items || ANY, item, childPointer(pointer, index), document)
        : [];
    return value.slice(0, MOST_ITEMS).flatMap(listInItem);
  }
  return Object.entries(plain.properties ?? {}).flatMap(([name, property]) => {
    if (isReadOnly(property)) {
      return [];
    }
    const fieldPointer = childPointer(pointer, name);
    const isRequired = value !== undefined && (plain.required?.includes(name) ?? false);
    const field = toFieldInput(
      fieldPointer,
      property,
      isRequired,
      describeSchema(property, document),
    );
    const member = isObject(value) ? own(value, name) : undefined;
    const mayHaveFields = value !== undefined && (member === undefined || isContainer(member));
    return mayHaveFields
      ? [field, ...listFields(property, member, fieldPointer, document)]
      : [field];
  });
}

function describeSchema(schema: Schema, document: ApiDocument): string {
  const descriptions = toPlainSchema(schema).$members.map(
    ({ $pointer }) => $pointer && document.findDescription?.($pointer),
  );
  return descriptions.find(Boolean) ?? "";
}

export function isSameInput(a: Input, b: Input): boolean {
  if (a.kind === "parameter" && b.kind === "parameter") {
    return a.parameter === b.parameter;
  }
  return a.kind === b.kind && a.key === b.key;
}

export function describeInput(input: Input): string {
  if (input.kind === "parameter") {
    return `${input.parameter.in} parameter ${input.name}`;
  }
  return input.key === "" ? "request body" : `request body ${input.key}`;
}

export function readParameter(request: TestCase, { name, in: location }: Parameter): unknown {
  if (location === "query") {
    return own(request.queryParams, name);
  }
  if (location === "path") {
    return own(request.pathParams, name);
  }
  return (location === "header" ? request.headers : request.cookie).find(({ key }) => key === name)
    ?.value;
}

export function readInput(request: TestCase, input: Input): unknown {
  if (input.kind === "parameter") {
    return readParameter(request, input.parameter);
  }
  return valueUnder(request.body ?? undefined, pointerSteps(input.key));
}

export function assign(request: TestCase, assignments: readonly Assignment[]): TestCase {
  let changed = request;
  for (const { input, value } of assignments) {
    changed =
      input.kind === "parameter"
        ? withParameter(changed, input.parameter, value)
        : { ...changed, body: withField(changed, input.key, value) };
  }
  return changed;
}

function withField(
  { body, requestBodyMediaType }: TestCase,
  pointer: string,
  value: unknown,
): unknown {
  // A body that is a string is its exact text, so a JSON string needs its quotes.
  const needsQuotes =
    pointer === "" &&
    typeof value === "string" &&
    classifyMediaType(requestBodyMediaType ?? "") === "json" &&
    tryParseJson(value) === undefined;
  return needsQuotes
    ? stringifyJson(value)
    : (withValueAt(body, pointerSteps(pointer), value) ?? null);
}

/**
 * A copy with one place changed, or removed for `undefined`. The objects on the way are made where
 * they are missing.
 */
export function withValueAt(holder: unknown, steps: readonly string[], value: unknown): unknown {
  const [step, ...rest] = steps;
  if (step === undefined) {
    return value;
  }
  if (!isContainer(holder) && value === undefined) {
    return holder;
  }
  const member = withValueAt(valueUnder(holder, [step]), rest, value);
  if (Array.isArray(holder)) {
    return holder.toSpliced(Number(step), 1, ...(member === undefined ? [] : [member]));
  }
  const copy: JsonObject = isObject(holder) ? { ...holder } : {};
  if (member === undefined) {
    delete copy[step];
  } else {
    setOwn(copy, step, member);
  }
  return copy;
}
