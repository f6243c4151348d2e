import type { UntestedPart } from "./document.ts";
import { classifyMediaType } from "./media-types.ts";
import type { Node } from "./node.ts";
import type { PathOperation } from "./path-items.ts";
import { expandQueryString } from "./query-string.ts";
import type { ReadContext } from "./read-context.ts";
import { unlessUnresolved } from "./references.ts";
import { declaredParameters } from "./version-adapter.ts";

const REASONS = {
  webhook: "A webhook is a request that the API sends, not one that it receives.",
  callback: "A callback is a request that the API sends, not one that it receives.",
  extraFields: "Fields that a querystring parameter does not name are not tested.",
  sequence: "The items of a streamed or positional body are not tested.",
};

const SEQUENCE_KEYS = ["itemSchema", "itemEncoding", "prefixEncoding"];

export function untestedParts(
  operations: readonly PathOperation[],
  context: ReadContext,
): UntestedPart[] {
  const webhooks = ["webhooks", "x-webhooks"].flatMap((key) => namedIn(context.root.child(key)));
  const parts = [
    ...operations.flatMap(
      (written) => unlessUnresolved(() => listUntestedIn(written, context)) ?? [],
    ),
    ...because(webhooks, REASONS.webhook),
  ];
  return [...new Map(parts.map((part) => [part.pointer, part])).values()];
}

function listUntestedIn(written: PathOperation, context: ReadContext): UntestedPart[] {
  const { operation } = written;
  const { references } = context;
  const content = references.part(operation, "requestBody").child("content");
  const sequences = content.keys().flatMap((name) => {
    const mediaType = references.part(content, name);
    return listUnreadKeys(name, mediaType).map((key) => mediaType.child(key));
  });
  return [
    ...findQueryStrings(written, context).flatMap((parameter) =>
      untestedQueryString(parameter, context),
    ),
    ...because(sequences, REASONS.sequence),
    ...because(namedIn(operation.child("callbacks")), REASONS.callback),
  ];
}

/**
 * A multipart body is read as a list of parts, but its `itemSchema` only where it has no `schema`.
 */
function listUnreadKeys(name: string, mediaType: Node): string[] {
  const written = SEQUENCE_KEYS.filter((key) => mediaType.get(key) !== undefined);
  if (classifyMediaType(name) !== "parts") {
    return written;
  }
  return mediaType.child("schema").exists ? written.filter((key) => key === "itemSchema") : [];
}

function untestedQueryString(parameter: Node, { references }: ReadContext): UntestedPart[] {
  if (!expandQueryString(parameter, references)) {
    return [];
  }
  const content = parameter.child("content");
  const schemas = content
    .keys()
    .map((name) => references.part(references.part(content, name), "schema"));
  const rules = schemas.map((schema) => schema.child("additionalProperties"));
  return because(
    rules.filter(({ exists, value }) => exists && value !== true),
    REASONS.extraFields,
  );
}

function findQueryStrings(written: PathOperation, { references }: ReadContext): Node[] {
  return declaredParameters(written, references).filter(
    (parameter) => parameter.get("in") === "querystring",
  );
}

function namedIn(holder: Node): Node[] {
  return holder.keys().map((name) => holder.child(name));
}

function because(nodes: readonly Node[], reason: string): UntestedPart[] {
  return nodes.map(({ pointer }) => ({ pointer, reason }));
}
