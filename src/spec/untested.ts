import type { UntestedPart } from "./document.ts";
import { declaredParameters } from "./layout.ts";
import type { Node } from "./node.ts";
import type { PathOperation } from "./path-items.ts";
import { expandQueryString } from "./query-string.ts";
import type { Reading } from "./reading.ts";
import { unlessUnresolved } from "./references.ts";

const REASONS = {
  webhook: "A webhook is a request that the API sends, not one that it receives.",
  callback: "A callback is a request that the API sends, not one that it receives.",
  queryString: "A querystring parameter is tested only where it is a form of independent fields.",
  operation: "The operation requires a querystring parameter that is not a form of independent fields.",
  extraFields: "Fields that a querystring parameter does not name are not tested.",
  sequence: "The items of a streamed or positional body are not tested.",
};

const SEQUENCE_KEYS = ["itemSchema", "itemEncoding", "prefixEncoding"];

export function untestedParts(operations: readonly PathOperation[], reading: Reading): UntestedPart[] {
  const webhooks = ["webhooks", "x-webhooks"].flatMap((key) => namedIn(reading.root.child(key)));
  const parts = [
    ...operations.flatMap((written) => unlessUnresolved(() => partsOf(written, reading)) ?? []),
    ...because(webhooks, REASONS.webhook),
  ];
  return [...new Map(parts.map((part) => [part.pointer, part])).values()];
}

/** Without it no request is valid, so none could be wrong in just one place. */
export function needsWholeQueryString(written: PathOperation, reading: Reading): boolean {
  if (reading.version !== "3.2") return false;
  const isNeeded = (parameter: Node): boolean =>
    parameter.flag("required") === true && !expandQueryString(parameter, reading.references);
  return unlessUnresolved(() => queryStringsOf(written, reading).some(isNeeded)) ?? false;
}

function partsOf(written: PathOperation, reading: Reading): UntestedPart[] {
  const { operation } = written;
  const { references } = reading;
  if (needsWholeQueryString(written, reading)) return because([operation], REASONS.operation);
  const content = references.part(operation, "requestBody").child("content");
  const sequences = content.keys().flatMap((name) => {
    const mediaType = references.part(content, name);
    return SEQUENCE_KEYS.filter((key) => mediaType.get(key) !== undefined).map((key) => mediaType.child(key));
  });
  return [
    ...queryStringsOf(written, reading).flatMap((parameter) => untestedQueryString(parameter, reading)),
    ...because(sequences, REASONS.sequence),
    ...because(namedIn(operation.child("callbacks")), REASONS.callback),
  ];
}

function untestedQueryString(parameter: Node, { references }: Reading): UntestedPart[] {
  if (!expandQueryString(parameter, references)) return because([parameter], REASONS.queryString);
  const content = parameter.child("content");
  const schemas = content.keys().map((name) => references.part(references.part(content, name), "schema"));
  const rules = schemas.map((schema) => schema.child("additionalProperties"));
  return because(
    rules.filter(({ exists, value }) => exists && value !== true),
    REASONS.extraFields,
  );
}

function queryStringsOf(written: PathOperation, { references }: Reading): Node[] {
  return declaredParameters(written, references).filter((parameter) => parameter.get("in") === "querystring");
}

function namedIn(holder: Node): Node[] {
  return holder.keys().map((name) => holder.child(name));
}

function because(nodes: readonly Node[], reason: string): UntestedPart[] {
  return nodes.map(({ pointer }) => ({ pointer, reason }));
}
