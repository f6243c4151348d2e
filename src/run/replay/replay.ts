import { setTimeout as sleep } from "node:timers/promises";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { isAboutCredentials } from "../../generation/refusal-statuses.ts";
import type { TestCase } from "../../model/test-case.ts";
import { describeRoute } from "../../model/test-case.ts";
import { NOT_FOUND, TURNED_AWAY } from "../../policy/statuses.ts";
import type { Evidence } from "../../proof/ledger.ts";
import { isReadMethod } from "../../resources/inference/effects.ts";
import { toFieldInput } from "../../resources/requests/inputs.ts";
import {
  fillInput,
  fillStep,
  findSchemaAt,
  listInOrder,
  listStepVariables,
} from "../../scenario/fill-step.ts";
import type { SavedFinding } from "../../scenario/saved-findings.ts";
import type { Scenario, ScenarioInput, Step, Symptom } from "../../scenario/scenario.ts";
import type { Operation } from "../../spec/document.ts";
import type { Check } from "../checks/check.ts";
import { toExchange } from "../checks/to-exchange.ts";
import { summariseRefusal } from "../discover/describe-refusal.ts";
import type { Engine } from "../engine.ts";
import { isFailure } from "../execute/crash-log.ts";
import { findSentEvidence } from "../execute/executor.ts";
import { tryPlainReads } from "../execute/plain-reads.ts";
import type { Attempt, Item, PreparedRequest } from "../execute/prepared-request.ts";
import { isAccepted, readStatus, TOP_SCOPE } from "../execute/prepared-request.ts";
import { bindPath } from "./bind-path.ts";
import { needsSuccess, showsSymptom } from "./symptoms.ts";
import { SetUpFailure, Variables } from "./variables.ts";
import { findDetour, hasFaultOf, isAllowed } from "./vet-step.ts";

/** What came of playing one finding's scenario. */
export interface ReplayResult {
  readonly outcome: "still-shows" | "mended" | "not-set-up";
  /** In a sentence. */
  readonly detail: string;
}

/** Plays a saved scenario on any server, through the same gate and journal as a run. */
export class Replay {
  private readonly variables: Variables;
  private readonly items: Item[] = [];
  private evidence: Evidence | undefined;
  /** Whether the last request was wrong for the run, and the document allows it now. */
  private hasBecomeValid = false;

  constructor(
    private readonly engine: Engine,
    private readonly generate: (operation: Operation) => GeneratedSuite | undefined,
    /** Whether the user has named a document, which may have been mended since the run. */
    private readonly hasLaterDocument: boolean,
  ) {
    this.variables = new Variables(engine.context.fresh);
  }

  async play({ scenario, places }: SavedFinding, check: Check | undefined): Promise<ReplayResult> {
    const result = await this.playScenario(scenario, check);
    const isAcceptedInput =
      scenario.symptom.kind === "success" && places.every(({ rule }) => rule !== "saved-case");
    return this.hasLaterDocument && this.hasBecomeValid && isAcceptedInput
      ? { outcome: "mended", detail: "The document allows this request now." }
      : result;
  }

  private async playScenario(scenario: Scenario, check: Check | undefined): Promise<ReplayResult> {
    const { context, remover } = this.engine;
    try {
      if (context.client.stopped !== undefined) {
        throw new SetUpFailure("The replay had stopped before its turn.");
      }
      const last = await this.sendAll(scenario);
      if (scenario.symptom.kind === "failure" && context.client.hasServerDied) {
        return {
          outcome: "still-shows",
          detail: `The server went away after ${describeRoute(last.testCase)}.`,
        };
      }
      return await this.judge(last, scenario.symptom, check);
    } catch (thrown) {
      if (thrown instanceof SetUpFailure) {
        return { outcome: "not-set-up", detail: thrown.message };
      }
      throw thrown;
    } finally {
      await remover.release(this.items);
    }
  }

  /** Gives the last request, which may be one that the server did not survive. */
  private async sendAll(scenario: Scenario): Promise<Attempt> {
    let last: Attempt | undefined;
    for (const step of listInOrder(scenario)) {
      await sleep((step.waitSeconds ?? 0) * 1000);
      last = await this.send(step);
      const { result } = last;
      const isSetUp = scenario.setUp.includes(step);
      if (result.kind === "not-sent") {
        throw new SetUpFailure(`${step.operation} was not sent. ${result.message}`);
      }
      if (isSetUp && !isAccepted(last)) {
        throw new SetUpFailure(`${step.operation} ${summariseRefusal(result)}.`);
      }
      if (!isSetUp && this.engine.context.client.hasServerDied) {
        break;
      }
    }
    if (last === undefined) {
      throw new SetUpFailure("It has no request.");
    }
    return last;
  }

  private async judge(
    attempt: Attempt,
    symptom: Symptom,
    check: Check | undefined,
  ): Promise<ReplayResult> {
    if (symptom.kind === "inspection" && check?.inspect === undefined) {
      throw new SetUpFailure("Its check is unknown. Give the plugin that has it.");
    }
    const sent = toExchange(attempt.testCase.rule === null ? "valid" : "case", attempt);
    const exchange = sent && { ...sent, evidence: this.evidence };
    const read = (input: ScenarioInput): unknown =>
      fillInput(input, "", (variable) => this.variables.read(variable));
    const detail = `${describeRoute(attempt.testCase)} ${summariseRefusal(attempt.result)}.`;
    const [{ attempts }, { context }] = [this.variables, this.engine];
    if (exchange && showsSymptom(symptom, { attempt, exchange, attempts, context, check, read })) {
      return { outcome: "still-shows", detail };
    }

    const provesNothing =
      attempt.result.kind === "unanswered" ||
      isFailure(attempt) ||
      (needsSuccess(symptom) && !isAccepted(attempt)) ||
      (await this.isShutOut(attempt));
    return { outcome: provesNothing ? "not-set-up" : "mended", detail };
  }

  /** A wrong address or credential gets a refusal too, and that mends nothing. */
  private async isShutOut(attempt: Attempt): Promise<boolean> {
    const { caller, testCase } = attempt;
    const status = readStatus(attempt) ?? 0;
    const isMeantToGetIn =
      caller !== "anonymous" && !isAboutCredentials({ testCase, evidence: this.evidence });
    if (status === 429 || (status === 401 && isMeantToGetIn)) {
      return true;
    }
    const doubtful = [...NOT_FOUND, 405, ...(isMeantToGetIn ? TURNED_AWAY : [])];
    if (!doubtful.includes(status) || [...this.variables.attempts.values()].some(isAccepted)) {
      return false;
    }
    const statuses = await tryPlainReads(this.engine.context);
    return statuses.length > 0 && statuses.every((one) => doubtful.includes(one));
  }

  private async send(step: Step): Promise<Attempt> {
    const { context, surveyor } = this.engine;
    const { document, catalog } = context;
    const operation = document.operations.find((one) => describeRoute(one) === step.operation);
    const generated = operation && this.generate(operation);
    const twin = generated?.suite.testCases.find(({ name }) => name === step.name);
    const base = twin ?? generated?.validCase;
    if (operation === undefined || generated === undefined || base === undefined) {
      throw new SetUpFailure(`${step.operation} is excluded, or no longer in the document.`);
    }
    const profile = catalog.profile(operation);
    const filled = fillStep(step, base, operation, (variable, place) =>
      this.variables.read(variable, findSchemaAt(place, step, operation, document)),
    );
    this.evidence = twin && generated.evidenceOf(twin);
    const testCase = this.vet(filled, twin, operation);
    const steps = await bindPath(profile, testCase, step, this.variables, this.engine);
    const references = Object.entries(step.inputs).flatMap(([place, input]) =>
      place.startsWith("path") ? [] : this.listSources(input),
    );
    const assignments = references.map((item) => ({
      input: toFieldInput(""),
      value: undefined,
      step: { resource: item.resource, values: [], standing: "found" as const, item },
    }));
    const { encode, validCase = testCase } = generated;
    const prepared: PreparedRequest = {
      ...{ profile, steps, assignments, base, missing: [], scope: TOP_SCOPE },
      plan: { bindings: [], candidate: 0 },
      template: {
        operation,
        encode,
        evidenceOf: findSentEvidence,
        validCase: twin ? { ...validCase } : testCase,
      },
    };
    if (profile.makes !== undefined) {
      await surveyor.survey(profile.makes, { steps, depth: 0 });
    }
    const attempt = await context.send(prepared, testCase, {
      caller: step.caller,
      evidence: this.evidence,
      readsIds: true,
    });
    this.variables.attempts.set(step.id, attempt);
    this.items.push(...attempt.items);
    return attempt;
  }

  /** A write that is not shown to be wrong is judged as a valid one. */
  private vet(testCase: TestCase, twin: TestCase | undefined, operation: Operation): TestCase {
    const detour = findDetour(testCase, operation);
    if (detour !== undefined) {
      throw new SetUpFailure(`${describeRoute(operation)} was not sent. ${detour}`);
    }
    const { evidence } = this;
    const isInDoubt =
      testCase.expectedStatusCode >= 400 &&
      !(twin && evidence && hasFaultOf(testCase, twin, evidence, operation));
    this.hasBecomeValid = isInDoubt && isAllowed(testCase, operation);
    return isInDoubt && !isReadMethod(testCase.method)
      ? { ...testCase, expectedStatusCode: 200 }
      : testCase;
  }

  private listSources(input: ScenarioInput): Item[] {
    return listStepVariables(input).flatMap((variable) =>
      variable.kind === "taken" ? (this.variables.attempts.get(variable.step)?.items ?? []) : [],
    );
  }
}
