import type { Binding } from "../../resources/requests/binding.ts";
import { toParameterInput } from "../../resources/requests/inputs.ts";
import type { Operation, Parameter } from "../../spec/document.ts";
import { parameterKey } from "../../spec/read-parameters.ts";
import type { RunContext } from "./context.ts";
import type { PreparedRequest } from "./prepared-request.ts";

const UNDECLARED: Parameter = {
  name: "If-Match",
  in: "header",
  required: false,
  schema: { type: "string" },
  allowEmptyValue: false,
  style: "simple",
  explode: false,
  allowReserved: false,
  pointer: "",
  examples: [],
};

/** Sends the target's current ETag in `If-Match`, whether or not the document has that header. */
export function listPreconditions(
  { profile }: PreparedRequest,
  { document }: RunContext,
): Binding[] {
  const resource = profile.steps.at(-1)?.resource;
  const parameter = findIfMatch(profile.operation) ?? UNDECLARED;
  const input = toParameterInput(parameter, document);
  return resource ? [{ input, source: { kind: "resource", resource, fields: ["/etag"] } }] : [];
}

export function findIfMatch({ parameters }: Operation): Parameter | undefined {
  return parameters.find((parameter) => parameterKey(parameter) === parameterKey(UNDECLARED));
}
