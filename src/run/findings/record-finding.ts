import { parseJson } from "../../data/json.ts";
import { onlyReads } from "../../policy/dangers.ts";
import { isCrashStatus, isSuccessStatus } from "../../policy/statuses.ts";
import type { Scenario, ScenarioInput, Symptom } from "../../scenario/scenario.ts";
import { SCENARIO_VERSION } from "../../scenario/scenario.ts";
import type { Engine } from "../engine.ts";
import type { SetUpStep } from "../report/reach-report.ts";
import { isCheckOfCases } from "./check-settings.ts";
import { printCommands } from "./print-commands.ts";
import { ScenarioRecorder } from "./scenario-recorder.ts";
import type { Sighting } from "./sightings.ts";

/** A finding's example, as data and as commands. */
export interface Recording {
  readonly scenario: Scenario;
  readonly setUp: readonly SetUpStep[];
  readonly curl: string;
}

export async function recordFinding(sighting: Sighting, engine: Engine): Promise<Recording> {
  const { exchange, observation } = sighting;
  const recorder = new ScenarioRecorder(engine);
  addRequests(sighting, recorder);
  const { setUp, steps } = recorder;
  const symptom = withVariables(
    typeof observation.symptom === "function"
      ? observation.symptom(({ sent }) => (sent ? recorder.add(sent) : ""))
      : (observation.symptom ?? chooseSymptom(sighting)),
    recorder,
  );
  const scenario = { version: SCENARIO_VERSION, setUp, steps, symptom };
  const commands = await printCommands(scenario, recorder.requests, engine.context.client);
  const last = commands.pop();
  return {
    scenario,
    setUp: commands,
    curl: last?.curl ?? engine.context.client.curl(exchange.request),
  };
}

function addRequests(
  { exchange, observation, isFromInspection }: Sighting,
  recorder: ScenarioRecorder,
): void {
  const { after = [], setUp = observation.after ? [] : (exchange.after ?? []) } = observation;
  for (const sent of setUp.flatMap((one) => one.sent ?? [])) {
    recorder.add(sent, recorder.setUp);
  }
  for (const { sent, response } of [...after, exchange]) {
    if (sent !== undefined) {
      const isRead = onlyReads(sent.prepared.profile) && isFromInspection;
      recorder.add(
        sent,
        recorder.steps,
        isRead && isSuccessStatus(response?.status) ? response?.body : "",
      );
    }
  }
}

function chooseSymptom({
  exchange: { response },
  isFromInspection,
  check,
  rule,
  observation,
}: Sighting): Symptom {
  if (isFromInspection && !isCheckOfCases(check)) {
    return { kind: "inspection", rule, part: observation.part };
  }
  if (response === undefined || isCrashStatus(response.status)) {
    return { kind: "failure" };
  }
  const isPlainSuccess =
    isSuccessStatus(response.status) && !["unexpected-status", "rejected-valid"].includes(check);
  return isPlainSuccess ? { kind: "success" } : { kind: "status", status: response.status };
}

/** A check gives the values that it saw, and those hold this run's fresh values. */
function withVariables(symptom: Symptom, recorder: ScenarioRecorder): Symptom {
  const describe = (input: ScenarioInput): ScenarioInput =>
    input.kind === "literal" ? recorder.describeValue(parseJson(input.json)) : input;
  if (symptom.kind === "content") {
    return { ...symptom, shows: symptom.shows.map(describe), lacks: symptom.lacks.map(describe) };
  }
  return symptom.kind === "field" ? { ...symptom, value: describe(symptom.value) } : symptom;
}
