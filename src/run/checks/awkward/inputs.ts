import { childPointer } from "../../../data/pointer.ts";
import { isContainer, isObject, own } from "../../../data/values.ts";
import { isHeaderValue } from "../../../http/headers.ts";
import type { TestCase } from "../../../model/test-case.ts";
import { withParameter } from "../../../providers/changes.ts";
import {
  readParameter,
  toFieldInput,
  toParameterInput,
} from "../../../resources/requests/inputs.ts";
import { isReadOnly } from "../../../schema/conjunction.ts";
import { itemSchema, merge } from "../../../schema/merge.ts";
import { collectKinds, listFamily } from "../../../schema/types.ts";
import { validate } from "../../../schema/validation/validate.ts";
import type { MediaType, Parameter, ParameterLocation } from "../../../spec/document.ts";
import { classifyMediaType, findDeclaredMedia } from "../../../spec/media-types.ts";
import type { Schema } from "../../../spec/schema.ts";
import type { ProbeContext } from "../probe-context.ts";

const MOST_INPUTS = 40;
const MOST_VISITS = 400;
const DEEPEST = 4;

/** One scalar of a request that can be given another value. */
export interface AwkwardInput {
  /** Such as `request body /name`. */
  readonly label: string;
  readonly location: ParameterLocation | "body";
  readonly schema: Schema;
  readonly pointer: string;
  readonly isJson: boolean;
  /** Whether the valid request has it. */
  readonly isPresent: boolean;
  /** Whether the valid request names a real item with it. */
  readonly isBound: boolean;
  /** An id that does not exist, if the input names an item. */
  readonly unknownId: unknown;
  /** Its value in the valid request, else an ordinary valid one. */
  readonly usualValue: unknown;
  /** The request with this value for the input, if that is valid by its schemas. */
  assign(testCase: TestCase, value: unknown): TestCase | undefined;
}

export type InputSource = Pick<ProbeContext, "document" | "operation" | "validCase" | "inputs">;

/** Those that the valid request has come first, and then the shallowest. */
export function listAwkwardInputs(source: InputSource): AwkwardInput[] {
  const inputs = [...listParameterInputs(source), ...listBodyInputs(source)];
  const [present, absent] = [
    inputs.filter(({ isPresent }) => isPresent),
    inputs.filter(({ isPresent }) => !isPresent),
  ];
  return [...present, ...absent].slice(0, MOST_INPUTS);
}

/** Even a doubt rules a value out, since the report says that the request was valid. */
const isProvedValid = (schema: Schema, value: unknown): boolean =>
  validate(schema, value).length === 0;

function listParameterInputs(source: InputSource): AwkwardInput[] {
  // Optional headers and cookies change who asks or under what condition, and are no input to the
  // operation itself.
  const isInput = (parameter: Parameter): boolean =>
    parameter.in !== "cookie" &&
    (parameter.in !== "header" || readParameter(source.validCase, parameter) !== undefined);
  return source.operation.parameters
    .filter(isInput)
    .flatMap((parameter) => buildParameterInput(parameter, source) ?? []);
}

function buildParameterInput(
  parameter: Parameter,
  { document, validCase, inputs }: InputSource,
): AwkwardInput | undefined {
  const input = toParameterInput(parameter, document);
  const present = readParameter(validCase, parameter);
  const usual = present ?? inputs.chooseValue(input);
  const isList = Array.isArray(usual);
  const schema = isList ? itemSchema(parameter.schema, 0) : parameter.schema;
  if (schema === false || isObject(usual)) {
    return undefined;
  }
  return {
    label: `${parameter.in} parameter ${parameter.name}`,
    location: parameter.in,
    schema,
    pointer: parameter.schema.$pointer ?? parameter.pointer,
    isJson: false,
    isPresent: present !== undefined,
    isBound: inputs.isBound(input),
    unknownId: parameter.in === "path" ? undefined : inputs.makeUnknownId(input),
    usualValue: isList ? (usual[0] ?? inputs.findValidValue(schema)) : usual,
    assign(testCase, scalar) {
      const value = isList ? [scalar, ...usual.slice(1)] : scalar;
      const isValid = canCarry(parameter, scalar) && isProvedValid(parameter.schema, value);
      return isValid ? withParameter(testCase, parameter, value) : undefined;
    },
  };
}

function canCarry(parameter: Parameter, value: unknown): boolean {
  if (value === null) {
    return false;
  }
  if (value === "") {
    return parameter.in === "query";
  }
  return parameter.in !== "header" || isHeaderValue(String(value));
}

/** One step from the root of a body towards a value. */
interface Step {
  readonly key: string | number;
  readonly schema: Schema;
}

interface BodyNode {
  readonly steps: readonly Step[];
  readonly schema: Schema;
  /** What the valid request has there. */
  readonly value: unknown;
}

function* listBodyInputs(source: InputSource): Iterable<AwkwardInput> {
  const { body, requestBodyMediaType } = source.validCase;
  const media = findDeclaredMedia(
    source.operation.requestBody?.content ?? [],
    requestBodyMediaType ?? "",
  );
  if (media === undefined || !isContainer(body)) {
    return;
  }
  if (!["json", "form", "multipart"].includes(classifyMediaType(media.name))) {
    return;
  }

  const queue: BodyNode[] = [{ steps: [], schema: media.schema, value: body }];
  for (const node of queue) {
    const place = node.steps.reduce<string>((pointer, { key }) => childPointer(pointer, key), "");
    if (place !== "" && !isContainer(node.value) && isScalar(node.schema)) {
      yield buildBodyInput(node, place, media, source);
    } else if (node.steps.length < DEEPEST && queue.length < MOST_VISITS) {
      queue.push(...listChildren(node));
    }
  }
}

function isScalar(schema: Schema): boolean {
  const kinds = collectKinds(schema);
  const isFile = listFamily(schema).some(({ format }) => format === "binary");
  return !isFile && (kinds.has("string") || kinds.has("number") || kinds.has("boolean"));
}

function listChildren({ steps, schema, value }: BodyNode): BodyNode[] {
  const children = new Map<string | number, Schema>();
  for (const member of listFamily(schema).map(merge)) {
    const item = member.items && itemSchema(member, 0);
    if (item && !children.has(0)) {
      children.set(0, item);
    }
    for (const [name, property] of Object.entries(member.properties ?? {})) {
      if (!children.has(name) && !isReadOnly(property)) {
        children.set(name, property);
      }
    }
  }
  return [...children].map(([key, child]) => ({
    steps: [...steps, { key, schema: child }],
    schema: child,
    value: readChild(value, key),
  }));
}

function readChild(value: unknown, key: string | number): unknown {
  if (typeof key === "number") {
    return Array.isArray(value) ? value[key] : undefined;
  }
  return isObject(value) ? own(value, key) : undefined;
}

function buildBodyInput(
  node: BodyNode,
  place: string,
  media: MediaType,
  source: InputSource,
): AwkwardInput {
  const input = toFieldInput(place, node.schema);
  // In a list of ids, it is the list that the run has bound.
  const list = toFieldInput(place.replace(/\/0$/, ""), node.schema);
  return {
    label: `request body ${place}`,
    location: "body",
    schema: node.schema,
    pointer: node.schema.$pointer ?? `${media.pointer}/schema${place}`,
    isJson: classifyMediaType(media.name) === "json",
    isPresent: node.value !== undefined,
    isBound: source.inputs.isBound(list),
    unknownId: source.inputs.makeUnknownId(list),
    usualValue: node.value ?? source.inputs.chooseValue(input),
    assign(testCase, value) {
      const body = setUnder(testCase.body, node.steps, value, source);
      return body !== undefined && isProvedValid(media.schema, body)
        ? { ...testCase, body }
        : undefined;
    },
  };
}

/**
 * A copy with the value at the end of the steps. An object or array that is missing on the way gets
 * a valid value.
 */
function setUnder(
  holder: unknown,
  [step, ...rest]: readonly Step[],
  value: unknown,
  source: InputSource,
): unknown {
  if (step === undefined) {
    return value;
  }
  const existing = readChild(holder, step.key);
  const start =
    rest.length > 0 ? (existing ?? source.inputs.findValidValue(step.schema)) : undefined;
  const child = setUnder(start, rest, value, source);
  if (typeof step.key === "number") {
    return [child, ...(Array.isArray(holder) ? holder.slice(1) : [])];
  }
  return { ...(isObject(holder) && holder), [step.key]: child };
}
