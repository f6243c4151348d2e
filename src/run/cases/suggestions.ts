import { stringify } from "yaml";
import { groupBy } from "../../data/collections.ts";
import { counted } from "../../data/words.ts";
import { describeRoute } from "../../model/test-case.ts";
import { onlyReads } from "../../policy/dangers.ts";
import type { Resource } from "../../resources/model.ts";
import { listOpenInputs } from "../../resources/requests/request-plan.ts";
import { splitIdentifier } from "../../resources/words.ts";
import { describeRefusal } from "../discover/repair/compare-attempts.ts";
import { readComplaints } from "../discover/repair/complaints.ts";
import { findNamedInputs } from "../discover/repair/named-inputs.ts";
import type { SearchMemory } from "../discover/repair/search-memory.ts";
import type { Engine } from "../engine.ts";
import type { Attempt, PreparedRequest } from "../execute/prepared-request.ts";
import { readResponse } from "../execute/prepared-request.ts";

const MOST_INPUTS = 3;

/** One entry for `validValues`. */
export interface Suggestion {
  /** `*`, or an operation's method and path. */
  readonly operation: string;
  readonly key: string;
  /** What the run has seen that may fit, best first. */
  readonly candidates: readonly unknown[];
}

function findMemory(refusal: Attempt, { validRequests }: Engine): SearchMemory | undefined {
  return validRequests.discoveries
    .get(refusal.prepared.profile.operation)
    ?.searches.get(describeRefusal(refusal));
}

/** What repair has changed in vain, as a sentence that another follows. */
export function describeTries(refusal: Attempt, engine: Engine): string {
  const { changed = [], sent = 0 } = findMemory(refusal, engine) ?? {};
  const names = [...changed].slice(0, MOST_INPUTS).join(", ");
  const what = names === "" ? "" : `, with other values for ${names}`;
  return sent === 0 ? "" : `The run tried ${counted(sent, "more request")}${what}. `;
}

/** The inputs that the furthest refusal is about. */
export function suggestValues(refusal: Attempt, engine: Engine): Suggestion[] {
  const { context, seen } = engine;
  const furthest = findMemory(refusal, engine)?.furthest ?? refusal;
  const named = [refusal, furthest].flatMap((attempt) => {
    const { template, profile } = attempt.prepared;
    const inputs = listOpenInputs(template.validCase, profile, context);
    return findNamedInputs(readComplaints(readResponse(attempt)?.body ?? ""), inputs, false);
  });
  const inputs = new Map(named.map(({ input }) => [input.key, input]));
  return [...inputs.values()].slice(0, MOST_INPUTS).map(({ key, name, schema }) => ({
    operation: describeRoute(refusal.prepared.profile.operation),
    key,
    candidates: onlyReads(refusal.prepared.profile) ? seen.listValues(name, schema) : [],
  }));
}

/** An id under `*` is only read and worked in, so pasting it harms nothing. */
export function suggestId(
  resource: Resource,
  { profile, plan }: PreparedRequest,
  { recipes, seen }: Engine,
): Suggestion[] {
  const listed = recipes.candidates.get(resource.id) ?? [];
  const parameters = profile.steps.find((step) => step.resource.id === resource.id)?.parameters;
  const inputs = plan.bindings.flatMap(({ input, source }) =>
    source.kind === "resource" && source.resource.id === resource.id ? [input] : [],
  );
  // A write that names somebody's item may change it, so the run proposes none for that.
  const places =
    parameters?.map(({ name, schema }) => ({ key: name, name, schema })) ??
    (onlyReads(profile) ? inputs : []);
  return places
    .map(({ key, name, schema }) => {
      const isAmbiguous = parameters === undefined || splitIdentifier(name).noun === "";
      const isSafeForOne =
        onlyReads(profile) || profile.effect === "create" || parameters === undefined;
      return {
        operation: isAmbiguous && isSafeForOne ? describeRoute(profile.operation) : "*",
        key: isAmbiguous && !isSafeForOne ? "" : key,
        candidates:
          listed.length > 0 ? listed : seen.listValues(`${resource.noun} ${name}`, schema),
      };
    })
    .filter(({ key }) => key !== "");
}

const quote = (value: unknown): string =>
  stringify(value, {
    defaultStringType: "QUOTE_DOUBLE",
    lineWidth: 0,
    doubleQuotedAsJSON: true,
  }).trim();

/** Lines to paste into a config. An entry without a candidate is a comment, and so changes nothing. */
export function printSuggestions(suggestions: readonly Suggestion[]): string | undefined {
  const byOperation = groupBy(suggestions, ({ operation }) => operation);
  const lines = [...byOperation].flatMap(([operation, entries]) => [
    `    ${quote(operation)}:`,
    ...[...new Map(entries.map((entry) => [entry.key, entry])).values()].map(
      ({ key, candidates }) => {
        const [best, ...others] = candidates;
        const choices = others.length === 0 ? "" : ` # or ${others.map(quote).join(", ")}`;
        return best === undefined
          ? `      # ${quote(key)}: a value that the server takes`
          : `      ${quote(key)}: ${quote(best)}${choices}`;
      },
    ),
  ]);
  return lines.length === 0
    ? undefined
    : ["testGenerationSettings:", "  validValues:", ...lines].join("\n");
}
