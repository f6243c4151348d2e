import { headerIn } from "../../../http/headers.ts";
import { stripMediaParameters } from "../../../spec/media-types.ts";
import type { HttpResponse } from "../../report/run-report.ts";

/** The media type of an answer's body, if it has one that a document can list. */
export function findBodyType({ headers, body }: HttpResponse): string | undefined {
  const type = stripMediaParameters(headerIn(headers, "content-type") ?? "");
  return body !== "" && /^[a-z]+\/[a-z\d][\w.+-]*$/.test(type) ? type : undefined;
}
