import type { Node } from "./node.ts";
import { expandQueryString } from "./query-string.ts";
import type { References } from "./references.ts";

/** An operation, and the path item that holds it. */
export interface WrittenOperation {
  readonly item: Node;
  readonly operation: Node;
}

/** Gives the parts of a document in the shape that OpenAPI 3 has for them, each with the place where it is written. */
export interface Layout {
  /** Those of the path item, then those of the operation. */
  parameters(written: WrittenOperation): Node[];
  requestBody(written: WrittenOperation): Node;
  response(written: WrittenOperation, response: Node): Node;
  server(written: WrittenOperation): Node | undefined;
  securityScheme(id: string): Node;
}

export function declaredParameters({ item, operation }: WrittenOperation, references: References): Node[] {
  return [item, operation].flatMap((holder) => {
    const list = references.part(holder, "parameters");
    // One parameter whose dash was forgotten.
    const written = list.text("in") === undefined ? list.items() : [list];
    return written.map((parameter) => references.follow(parameter)).filter(({ exists }) => exists);
  });
}

export function openApiLayout(root: Node, references: References): Layout {
  return {
    parameters: (written) =>
      declaredParameters(written, references).flatMap((parameter) =>
        parameter.get("in") === "querystring" ? (expandQueryString(parameter, references) ?? parameter) : parameter,
      ),
    requestBody: ({ operation }) => operation.child("requestBody"),
    response: (_, response) => response,
    server: ({ item, operation }) => [operation, item, root].flatMap((holder) => holder.child("servers").items())[0],
    securityScheme: (id) =>
      references.part(references.part(references.part(root, "components"), "securitySchemes"), id),
  };
}
