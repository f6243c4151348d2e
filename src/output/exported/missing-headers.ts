import type { Operation } from "../../spec/document.ts";
import type { OpenRequest } from "./model.ts";

/**
 * Finds the required headers that a request leaves out. An HTTP client may put some of them back.
 */
export function findMissingHeaders({ headers }: OpenRequest, { parameters }: Operation): string[] {
  const sent = headers.map(([name]) => name.toLowerCase());
  return parameters
    .filter((parameter) => parameter.in === "header" && parameter.required)
    .map(({ name }) => name)
    .filter((name) => !sent.includes(name.toLowerCase()));
}
