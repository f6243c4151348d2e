import { getOrPut } from "../../data/collections.ts";
import type { ApiDocument, Operation } from "../../spec/document.ts";
import { classifyMediaType } from "../../spec/media-types.ts";
import { ANY, type Schema } from "../../spec/schema.ts";
import { toPlainSchema } from "../plain-schema.ts";

const borrowedSchemas = new WeakMap<Operation, Schema | null>();

/**
 * A document may say no more of a creation's body than that it is JSON. It is then most likely the
 * body of the PUT or the PATCH that changes such an item.
 */
export function findBorrowedSchema(
  operation: Operation,
  { operations }: ApiDocument,
): Schema | null {
  const findJson = (one: Operation | undefined): Schema | undefined =>
    one?.requestBody?.content.find(({ name }) => classifyMediaType(name) === "json")?.schema;
  return getOrPut(borrowedSchemas, operation, () => {
    const declared = operation.method === "POST" ? findJson(operation) : undefined;
    const { properties, items, type, format } = toPlainSchema(declared ?? ANY);
    if (
      !declared ||
      properties ||
      items ||
      !(type === undefined || type === "object" || format === "binary")
    ) {
      return null;
    }
    const changesItem = ({ method, path }: Operation): boolean =>
      ["PUT", "PATCH"].includes(method) &&
      path.replace(/\/?\{[^}]*\}\/?$/, "") === operation.path.replace(/\/$/, "");
    const schema = findJson(operations.find(changesItem));
    return schema && toPlainSchema(schema).properties ? schema : null;
  });
}
