import { memoize } from "../data/collections.ts";
import type { DocumentedResponse, Operation, ResponseHeader } from "./document.ts";
import type { Node } from "./node.ts";
import { readContent } from "./read-content.ts";
import { type ReadContext, readShared } from "./read-context.ts";
import { inlineSchema } from "./read-parameters.ts";
import { unlessUnresolved } from "./references.ts";

/** `node` is a response in the shape that OpenAPI 3 has for it. */
export function readResponse(node: Node, context: ReadContext): DocumentedResponse {
  return {
    content: readShared(node, context, readContent),
    hasAssumedTypes: node.flag("x-assumed-types") === true,
    headers: readHeaders(node, context),
    pointer: node.pointer,
  };
}

function readHeaders(response: Node, context: ReadContext): ResponseHeader[] {
  const written = context.references.part(response, "headers").entries();
  // OpenAPI says that a header named Content-Type is ignored, since `content` describes it.
  return written
    .filter(([name]) => name.toLowerCase() !== "content-type")
    .flatMap(([name, header]) => unlessUnresolved(() => readHeader(name, header, context)) ?? []);
}

function readHeader(name: string, written: Node, context: ReadContext): ResponseHeader {
  const node = context.references.follow(written);
  // In Swagger 2.0 the keywords stand on the header itself.
  const schema = node.child("schema").exists ? node.child("schema") : inlineSchema(node);
  return {
    name,
    required: node.flag("required") === true,
    schema: context.schemas.read(schema),
    pointer: node.pointer,
  };
}

/**
 * The key of `responses` that describes a status: the status itself, else its range, else
 * `default`.
 */
export function findResponseKey({ statuses }: Operation, status: number): string | undefined {
  for (const wanted of [String(status), `${Math.floor(status / 100)}xx`, "default"]) {
    const key = statuses.find((listed) => listed.toLowerCase() === wanted);
    if (key !== undefined) {
      return key;
    }
  }
  return undefined;
}

const responsesByStatus = memoize(
  (_: Operation) => new Map<number, DocumentedResponse | undefined>(),
);

/**
 * What the document says about an answer with this status. Nothing where it is silent, or its
 * reference is broken.
 */
export function findResponse(operation: Operation, status: number): DocumentedResponse | undefined {
  const known = responsesByStatus(operation);
  if (!known.has(status)) {
    const key = findResponseKey(operation, status);
    known.set(
      status,
      key === undefined ? undefined : unlessUnresolved(() => operation.response?.(key)),
    );
  }
  return known.get(status);
}
