import type { Attempt } from "../execute/prepared-request.ts";
import { readComplaints } from "./repair/complaints.ts";

const LONGEST_EXCERPT = 140;

/** What came of a request that was not accepted, as in `got 422 (name: Field required)`. */
export function summariseRefusal(result: Attempt["result"]): string {
  if (result.kind === "not-sent") {
    return "was not sent";
  }
  if (result.kind === "unanswered") {
    return `got no answer (${result.fault})`;
  }
  const { status, body } = result.response;
  const [complaint] = body.trimStart().startsWith("<") ? [] : readComplaints(body);
  const text = [complaint?.path.join("."), complaint?.message]
    .filter(Boolean)
    .join(": ")
    .replace(/\s+/g, " ")
    .trim();
  if (text === "") {
    return `got ${status}`;
  }
  // A cut in the middle of a word could leave half of an echoed secret, which would not be hidden.
  return `got ${status} (${text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT).replace(/\S*$/, "")}…` : text})`;
}
