import { tryParseJson } from "../../data/json.ts";
import { pointerSteps, valueUnder } from "../../data/pointer.ts";
import { sameValue } from "../../data/values.ts";
import { toAnswerResource } from "../../resources/inference/apply-links.ts";
import { readParameter, toFieldInput } from "../../resources/requests/inputs.ts";
import type { ScenarioInput, Symptom } from "../../scenario/scenario.ts";
import { isSuccess } from "../cases/trial.ts";
import type { Check } from "../checks/check.ts";
import type { Exchange } from "../checks/exchange.ts";
import { isFailure } from "../execute/crash-log.ts";
import type { Attempt } from "../execute/prepared-request.ts";
import { isAccepted, readStatus } from "../execute/prepared-request.ts";
import { findMismatches } from "../report/describe-set-up.ts";
import type { ValueMismatch } from "../report/reach-report.ts";

interface Trial {
  readonly attempt: Attempt;
  readonly exchange: Exchange;
  readonly check: Check | undefined;
  read(input: ScenarioInput): unknown;
}

/** Whether the last answer of a scenario still shows its bug. */
export function showsSymptom(symptom: Symptom, { attempt, exchange, check, read }: Trial): boolean {
  const body = exchange.response?.body ?? "";
  switch (symptom.kind) {
    case "failure":
      return isFailure(attempt);
    case "success":
      return exchange.response !== undefined && isSuccess(exchange.response, exchange.operation);
    case "status":
      return readStatus(attempt) === symptom.status;
    case "content": {
      const places = symptom.shows.map((input) => body.indexOf(String(read(input))));
      const isInOrder = places.every((place, index) => place > (places[index - 1] ?? -1));
      return (
        isAccepted(attempt) &&
        isInOrder &&
        !symptom.lacks.some((input) => body.includes(String(read(input))))
      );
    }
    case "field": {
      const value = valueUnder(tryParseJson(body), pointerSteps(symptom.pointer));
      return isAccepted(attempt) && sameValue(value, read(symptom.value)) === symptom.isEqual;
    }
    case "inspection": {
      const mismatches = listPathMismatches(attempt);
      const observations = [...(check?.inspect?.({ ...exchange, mismatches }) ?? [])];
      return observations.some(
        ({ rule = check?.id, part }) => rule === symptom.rule && part === symptom.part,
      );
    }
  }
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
