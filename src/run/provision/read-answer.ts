import { tryParseJson } from "../../data/json.ts";
import { percentDecode } from "../../data/pointer.ts";
import type { JsonObject } from "../../data/values.ts";
import { headerIn } from "../../http/headers.ts";
import { readEntities } from "../../resources/entities.ts";
import type { HttpResponse } from "../report/run-report.ts";

/** How much of an answer is read in search of ids, whatever `maxResponseBytes` says. */
export const MOST_BYTES_FOR_IDS = 8 * 1024 * 1024;

export interface ReadAnswer {
  readonly answer: unknown;
  readonly entities: readonly JsonObject[];
  /** Why it has no entities. */
  readonly problem: string | undefined;
}

export function readAnswer({ body, truncated }: HttpResponse, noun: string): ReadAnswer {
  const answer = truncated ? undefined : tryParseJson(body);
  const entities = readEntities(answer, noun);
  return {
    answer,
    entities,
    problem: entities.length > 0 ? undefined : describeProblem(body, truncated, answer),
  };
}

function describeProblem(body: string, isCut: boolean, answer: unknown): string {
  if (isCut) {
    return `answered with more than ${MOST_BYTES_FOR_IDS / 1024 / 1024} MB, or without an end`;
  }
  if (body.trim() === "") {
    return "answered with no body";
  }
  return answer === undefined ? "answered with something that is not JSON" : "listed none";
}

/** What the headers of an answer tell about the item that a request made. */
export function readHeaderFields({ headers }: HttpResponse): JsonObject {
  const [path = ""] = (headerIn(headers, "location") ?? "").split(/[?#]/);
  const lastSegment = path.split("/").findLast((segment) => segment !== "");
  const etag = headerIn(headers, "etag");
  return { ...(lastSegment && { id: percentDecode(lastSegment) }), ...(etag && { etag }) };
}
