import { STATUS_CODES } from "node:http";
import { asList } from "../../../data/values.ts";
import type { Amendment, SchemaAmendment } from "../../checks/amendment.ts";
import type { Draft } from "./draft.ts";
import { type Steps, toSteps } from "./written-document.ts";

export type ResponseAmendment = Exclude<Amendment, SchemaAmendment>;

/** Says whether the place is one that an Overlay can reach. */
export function amendResponse(
  amendment: ResponseAmendment,
  draft: Draft,
  description: string,
): boolean {
  const find = (pointer: string, ...below: string[]): Steps | undefined => {
    const steps = toSteps(pointer);
    return steps && draft.follow([...steps, ...below]);
  };
  if (amendment.kind === "optional-header") {
    const header = find(amendment.header);
    if (header !== undefined) {
      draft.change(header, { required: false }, description);
    }
    return header !== undefined;
  }
  const { operation, mediaType } = amendment;
  if (amendment.kind === "status") {
    const responses = find(operation, "responses");
    if (responses !== undefined) {
      addStatus(responses, amendment.status, mediaType, draft, description);
    }
    return responses !== undefined;
  }
  const holder = find(draft.version === "2.0" ? operation : amendment.response);
  if (holder !== undefined) {
    addMediaType(holder, amendment.mediaType, draft, description);
  }
  return holder !== undefined;
}

function addStatus(
  responses: Steps,
  status: number,
  mediaType: string | undefined,
  draft: Draft,
  description: string,
): void {
  const hasContent = mediaType !== undefined && draft.version !== "2.0";
  const response = [...responses, String(status)];
  if (draft.get(response) === undefined) {
    const content = hasContent && { content: { [mediaType]: {} } };
    const added = { description: STATUS_CODES[status] ?? `Status ${status}`, ...content };
    draft.change(responses, { [status]: added }, description);
  } else if (hasContent) {
    addMediaType(response, mediaType, draft, description);
  }
}

/** `holder` is a response, or in Swagger 2.0 an operation, whose list replaces the document's. */
function addMediaType(holder: Steps, mediaType: string, draft: Draft, description: string): void {
  if (draft.version === "2.0") {
    const own = asList(draft.get([...holder, "produces"]));
    const listed = own.length > 0 ? own : asList(draft.get(["produces"]));
    draft.change(holder, { produces: [...new Set([...listed, mediaType])] }, description);
    return;
  }
  const content = draft.follow([...holder, "content"]);
  if (content === undefined) {
    draft.change(holder, { content: { [mediaType]: {} } }, description);
  } else if (draft.get([...content, mediaType]) === undefined) {
    draft.change(content, { [mediaType]: {} }, description);
  }
}
