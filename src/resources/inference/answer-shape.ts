import { memoize } from "../../data/collections.ts";
import { admits } from "../../schema/types.ts";
import type { Operation } from "../../spec/document.ts";
import { classifyMediaType } from "../../spec/media-types.ts";
import { findSchemaName, type Schema } from "../../spec/schema.ts";
import { toPlainSchema } from "../plain-schema.ts";
import { ENVELOPE_KEY } from "../records.ts";
import { normaliseName } from "../words.ts";

/** What the document says of the things in an operation's successful answer. */
export interface AnswerShape {
  /** The name of their schema, if it has one. */
  readonly schemaName: string | undefined;
  /** Their property names, normalised. */
  readonly properties: ReadonlySet<string>;
  readonly isList: boolean;
}

const UNKNOWN_SHAPE: AnswerShape = { schemaName: undefined, properties: new Set(), isList: false };
const DEEPEST_ENVELOPE = 3;

export const readAnswerShape = memoize((operation: Operation): AnswerShape => {
  try {
    const content = operation.statuses
      .filter((status) => status.startsWith("2"))
      .flatMap((status) => operation.responseContent(status));
    const media = content.find(({ name }) => classifyMediaType(name) === "json") ?? content[0];
    return media === undefined ? UNKNOWN_SHAPE : unwrap(media.schema, false, 0);
  } catch {
    // A broken response schema costs only a hint.
    return UNKNOWN_SHAPE;
  }
});

function unwrap(schema: Schema, isList: boolean, depth: number): AnswerShape {
  const plain = toPlainSchema(schema);
  const properties = Object.entries(plain.properties ?? {});
  if (depth < DEEPEST_ENVELOPE) {
    if (plain.items && admits(plain, "array")) {
      return unwrap(plain.items, true, depth + 1);
    }
    const content = findEnvelopeContent(properties);
    if (content !== undefined && !isList) {
      return unwrap(content, false, depth + 1);
    }
  }
  return {
    schemaName: plain.$members.map(findSchemaName).find((name) => name !== undefined),
    properties: new Set(properties.map(([name]) => normaliseName(name))),
    isList,
  };
}

function findEnvelopeContent(properties: readonly [string, Schema][]): Schema | undefined {
  if (properties.some(([name]) => /^_?(id|name)$/i.test(name))) {
    return undefined;
  }
  const isList = ([, schema]: [string, Schema]): boolean => Boolean(toPlainSchema(schema).items);
  const isObject = ([, schema]: [string, Schema]): boolean =>
    toPlainSchema(schema).properties !== undefined;
  const containers = properties.filter((property) => isList(property) || isObject(property));
  const named = containers.find(([name]) => ENVELOPE_KEY.test(name));
  const isOnlyContent =
    properties.length === 1 || (containers.length === 1 && containers.every(isList));
  return (named ?? (isOnlyContent && properties.length <= 5 ? containers[0] : undefined))?.[1];
}
