import type { Node } from "./node.ts";
import { expandQueryString } from "./query-string.ts";
import type { References } from "./references.ts";

/** An operation, and the path item that holds it. */
export interface WrittenOperation {
  readonly item: Node;
  readonly operation: Node;
}

/**
 * Hides how Swagger 2.0 differs: it gives each part in the shape of OpenAPI 3, with the pointer of
 * the original.
 */
export interface VersionAdapter {
  /** Those of the path item, then those of the operation. */
  parameters(written: WrittenOperation): Node[];
  requestBody(written: WrittenOperation): Node;
  response(written: WrittenOperation, response: Node): Node;
  server(written: WrittenOperation): Node | undefined;
  securityScheme(id: string): Node;
}

export function declaredParameters(
  { item, operation }: WrittenOperation,
  references: References,
): Node[] {
  return [item, operation].flatMap((holder) => {
    const list = references.part(holder, "parameters");
    // In YAML, a list of one parameter becomes a map when its dash is forgotten.
    const isLoneParameter = list.text("in") !== undefined;
    const written = isLoneParameter ? [list] : list.items();
    return written.map((parameter) => references.follow(parameter)).filter(({ exists }) => exists);
  });
}

export function createOpenApi3Adapter(root: Node, references: References): VersionAdapter {
  return {
    parameters: (written) =>
      declaredParameters(written, references).flatMap((parameter) =>
        parameter.get("in") === "querystring"
          ? (expandQueryString(parameter, references) ?? parameter)
          : parameter,
      ),
    requestBody: ({ operation }) => operation.child("requestBody"),
    response: (_, response) => response,
    server: ({ item, operation }) =>
      [operation, item, root].flatMap((holder) => holder.child("servers").items())[0],
    securityScheme: (id) =>
      references.part(references.part(references.part(root, "components"), "securitySchemes"), id),
  };
}
