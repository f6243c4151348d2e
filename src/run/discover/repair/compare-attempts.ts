import { stringifyJson } from "../../../data/json.ts";
import { findMediaType } from "../../../resources/requests/inputs.ts";
import { describeFaults } from "../../../resources/requests/rebase.ts";
import { CERTAIN } from "../../../schema/validation/fault.ts";
import { validate } from "../../../schema/validation/validate.ts";
import { withoutVaryingText } from "../../execute/crash-log.ts";
import type { Attempt, PreparedRequest } from "../../execute/prepared-request.ts";
import { readComplaints } from "./complaints.ts";

/** Two requests with the same text would tell the same. */
export function describeRequest({ template, plan }: PreparedRequest): string {
  const { pathParams, queryParams, headers, body, requestBodyMediaType } = template.validCase;
  const freshFormats = plan.bindings.map(({ source }) =>
    source.kind === "fresh" ? source.format : "",
  );
  const parts = [
    queryParams,
    headers,
    body,
    requestBodyMediaType,
    plan.preparation?.name,
    freshFormats.join(""),
  ];
  return stringifyJson(pathParams) + stringifyJson(parts);
}

/** An answer without what differs from one request to the next. */
export function describeRefusal({ result }: Attempt): string {
  if (result.kind !== "answered") {
    return result.kind;
  }
  const messages = readComplaints(result.response.body).map(
    ({ path, message }) => `${path} ${message}`,
  );
  return `${result.response.status} ${withoutVaryingText(messages.join())}`;
}

/** How often a valid request breaks its own schema, as real values may make it. */
export function countFaults({ template }: PreparedRequest): number {
  const { validCase, operation } = template;
  const schema = findMediaType(validCase, operation)?.schema;
  if (schema === undefined || typeof validCase.body !== "object" || schema.format === "binary") {
    return 0;
  }
  return describeFaults(
    validate(schema, validCase.body).filter(({ certainty }) => certainty === CERTAIN),
  ).length;
}
