import { tryParseJson } from "../../data/json.ts";
import { pointerSteps, valueUnder } from "../../data/pointer.ts";
import { sameValue } from "../../data/values.ts";
import { isRefusalStatus } from "../../policy/statuses.ts";
import { toAnswerResource } from "../../resources/inference/apply-links.ts";
import { findPaging } from "../../resources/paging.ts";
import { readField } from "../../resources/records.ts";
import { readInput, readParameter, toFieldInput } from "../../resources/requests/inputs.ts";
import type { ScenarioInput, Symptom } from "../../scenario/scenario.ts";
import { isSuccess } from "../cases/trial.ts";
import { findPageFault } from "../checks/behaviour/page-faults.ts";
import type { Check } from "../checks/check.ts";
import type { Exchange } from "../checks/exchange.ts";
import { toExchange } from "../checks/to-exchange.ts";
import type { RunContext } from "../execute/context.ts";
import { isFailure } from "../execute/crash-log.ts";
import type { Attempt } from "../execute/prepared-request.ts";
import { isAccepted, readResponse, readStatus } from "../execute/prepared-request.ts";
import { isKept } from "../probes/bench/compare-values.ts";
import { findMember, identifyMember, readMembers } from "../probes/bench/lister.ts";
import { findNextPage } from "../probes/bench/next-page.ts";
import { readShownValue } from "../probes/bench/shown-value.ts";
import { findMismatches } from "../report/describe-set-up.ts";
import type { ValueMismatch } from "../report/reach-report.ts";

interface Trial {
  readonly attempt: Attempt;
  readonly exchange: Exchange;
  /** By the ids of their steps, in their order. */
  readonly attempts: ReadonlyMap<string, Attempt>;
  readonly check: Check | undefined;
  readonly context: RunContext;
  read(input: ScenarioInput): unknown;
}

type SymptomOf<K extends Symptom["kind"]> = Extract<Symptom, { kind: K }>;

/** Whether only an accepted last request can tell if the bug is still there. */
export const needsSuccess = ({ kind }: Symptom): boolean =>
  !["failure", "success", "status", "inspection"].includes(kind);

/** Whether the last answer of a scenario still shows its bug. */
export function showsSymptom(symptom: Symptom, trial: Trial): boolean {
  const { attempt, exchange, attempts, check, read } = trial;
  if (needsSuccess(symptom) && !isAccepted(attempt)) {
    return false;
  }
  switch (symptom.kind) {
    case "failure":
      return isFailure(attempt);
    case "success":
      return exchange.response !== undefined && isSuccess(exchange.response, exchange.operation);
    case "status":
      return readStatus(attempt) === symptom.status;
    case "content":
      return showsContent(symptom, trial);
    case "field": {
      const value = valueUnder(readBody(attempt), pointerSteps(symptom.pointer));
      return sameValue(value, read(symptom.value)) === symptom.isEqual;
    }
    case "stored":
      return showsStored(symptom, trial);
    case "changed": {
      const [before, after] = [attempts.get(symptom.since), attempt].map((one) =>
        readField(readBody(one), symptom.pointer),
      );
      return !sameValue(before, after);
    }
    case "listed":
      return showsMembers(symptom, trial);
    case "longer":
      return readMembers(exchange, nameMembers(trial)).length > symptom.than;
    case "pages":
      return showsPageFault(symptom, trial);
    case "inspection": {
      const mismatches = listPathMismatches(attempt);
      const observations = [...(check?.inspect?.({ ...exchange, mismatches }) ?? [])];
      return observations.some(
        ({ rule = check?.id, part }) => rule === symptom.rule && part === symptom.part,
      );
    }
  }
}

const readBody = (attempt: Attempt | undefined): unknown =>
  tryParseJson((attempt && readResponse(attempt))?.body ?? "");

const isRefused = (attempt: Attempt | undefined): boolean =>
  attempt !== undefined && isRefusalStatus(readStatus(attempt));

function showsContent(
  { shows, lacks, refused }: SymptomOf<"content">,
  { exchange, attempts, read }: Trial,
): boolean {
  const body = exchange.response?.body.toLowerCase() ?? "";
  const locate = (input: ScenarioInput): number => body.indexOf(String(read(input)).toLowerCase());
  const places = shows.map(locate);
  return (
    (refused === undefined || isRefused(attempts.get(refused))) &&
    places.every((place, index) => place > (places[index - 1] ?? -1)) &&
    lacks.every((input) => locate(input) < 0)
  );
}

function showsStored(symptom: SymptomOf<"stored">, { attempt, attempts }: Trial): boolean {
  const write = attempts.get(symptom.write);
  if (write === undefined || !(symptom.isRefused ? isRefused(write) : isAccepted(write))) {
    return false;
  }
  const noun = attempt.prepared.profile.steps.at(-1)?.resource.noun ?? "";
  const sent = readInput(write.testCase, toFieldInput(symptom.field));
  return isKept(sent, readShownValue(readBody(attempt), noun, symptom.field)) === symptom.isStored;
}

/** What the members of the last step's list are called. */
function nameMembers({ exchange, context }: Trial): string {
  const isListed = context.catalog.resources.find(({ recipes }) =>
    recipes.some(({ operation, isDirect }) => isDirect && operation === exchange.operation),
  );
  return isListed?.noun ?? "";
}

function listPages(from: string, trial: Trial) {
  const steps = [...trial.attempts];
  const exchanges = steps
    .slice(steps.findIndex(([id]) => id === from))
    .flatMap(([, one]) => toExchange("probe", one) ?? []);
  return exchanges.map((exchange) => ({
    exchange,
    records: readMembers(exchange, nameMembers(trial)),
  }));
}

function showsMembers(
  { from, shows, lacks, isOrdered }: SymptomOf<"listed">,
  trial: Trial,
): boolean {
  const records = listPages(from, trial).flatMap((page) => page.records);
  const locate = (step: string): number => {
    const item = trial.attempts.get(step)?.items[0];
    const member = item && findMember(records, item, trial.context);
    return member === undefined ? -1 : records.indexOf(member);
  };
  const places = shows.map(locate);
  return (
    places.every((place, index) => place > (isOrdered ? (places[index - 1] ?? -1) : -1)) &&
    lacks.every((step) => locate(step) < 0)
  );
}

function showsPageFault({ whole, isLinked }: SymptomOf<"pages">, trial: Trial): boolean {
  const pages = listPages(whole, trial);
  const [all = [], ...parts] = pages.map(({ records }) =>
    records.map((one) => identifyMember(one, nameMembers(trial))),
  );
  const { hasMore } = findNextPage(pages, {
    paging: findPaging([]),
    inputs: [],
    firstPage: undefined,
  });
  return findPageFault(all, parts, isLinked ? !hasMore : parts.at(-1)?.length === 0) !== undefined;
}

/** A replay has only its requests, and does not know which values in them are ids. */
function listPathMismatches({ prepared, testCase }: Attempt): ValueMismatch[] {
  const { operation } = prepared.profile;
  const step = { resource: toAnswerResource(operation), values: [], standing: "found" as const };
  const assignments = operation.parameters.map((parameter) => ({
    input: {
      ...toFieldInput(parameter.name, parameter.schema),
      kind: "parameter" as const,
      name: parameter.name,
      parameter,
    },
    value: readParameter(testCase, parameter),
    step,
  }));
  return findMismatches(
    { assignments: assignments.filter(({ value }) => value !== undefined) },
    true,
  );
}
