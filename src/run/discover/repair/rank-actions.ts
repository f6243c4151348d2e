import { onlyReads } from "../../../policy/dangers.ts";
import { WRONG_STATE } from "../../../policy/statuses.ts";
import { countSharedWords } from "../../../resources/words.ts";
import type { Operation } from "../../../spec/document.ts";
import type { RunContext } from "../../execute/context.ts";
import type { Attempt } from "../../execute/prepared-request.ts";
import { readResponse, readStatus } from "../../execute/prepared-request.ts";
import { readComplaints } from "./complaints.ts";

const SPEAKS_OF_STATE = /\b(state|status|not \w+ed|must be \w+ed|first)\b/i;

/** The actions on a refused request's target that may bring it into the right state, likeliest first. */
export function rankActions(refusal: Attempt, { document, catalog }: RunContext): Operation[] {
  const { profile } = refusal.prepared;
  const target = profile.steps.at(-1)?.resource.id;
  const message = readComplaints(readResponse(refusal)?.body ?? "")[0]?.message ?? "";
  const wanted = [...(profile.route?.tail ?? []), message];
  const isAboutState =
    WRONG_STATE.includes(readStatus(refusal) ?? 0) || SPEAKS_OF_STATE.test(message);
  return document.operations
    .filter((operation) => operation !== profile.operation && operation.method !== "DELETE")
    .map((operation) => catalog.profile(operation))
    .filter(
      (other) => other.steps.at(-1)?.resource.id === target && !other.isOnItem && !onlyReads(other),
    )
    .map((other) => ({ other, score: countSharedWords(wanted, other.route?.tail.join(" ") ?? "") }))
    .filter(({ other, score }) => score > 0 || (isAboutState && other.effect === "change"))
    .sort((a, b) => b.score - a.score)
    .map(({ other }) => other.operation);
}
