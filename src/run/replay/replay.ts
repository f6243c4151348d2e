import { getOrPut } from "../../data/collections.ts";
import { tryParseJson } from "../../data/json.ts";
import { childPointer, pointerSteps, valueUnder } from "../../data/pointer.ts";
import { own } from "../../data/values.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { isAboutCredentials } from "../../generation/refusal-statuses.ts";
import { headerIn } from "../../http/headers.ts";
import type { TestCase } from "../../model/test-case.ts";
import { describeRoute } from "../../model/test-case.ts";
import { onlyReads } from "../../policy/dangers.ts";
import { findOwnStanding } from "../../policy/read-request.ts";
import type { Evidence } from "../../proof/ledger.ts";
import type { OperationProfile } from "../../resources/model.ts";
import type { Scalar } from "../../resources/records.ts";
import { isScalar, listAllFields, readFieldName } from "../../resources/records.ts";
import { convertForSchema } from "../../resources/requests/field-values.ts";
import { toFieldInput } from "../../resources/requests/inputs.ts";
import {
  fillInput,
  fillStep,
  findSchemaAt,
  listInOrder,
  listStepVariables,
} from "../../scenario/fill-step.ts";
import type { Scenario, ScenarioInput, Step, Symptom, Variable } from "../../scenario/scenario.ts";
import type { Operation } from "../../spec/document.ts";
import type { Schema } from "../../spec/schema.ts";
import { ANY } from "../../spec/schema.ts";
import type { Check } from "../checks/check.ts";
import { toExchange } from "../checks/to-exchange.ts";
import type { HttpResponse } from "../client/http-messages.ts";
import { summariseRefusal } from "../discover/describe-refusal.ts";
import type { Engine } from "../engine.ts";
import { isFailure } from "../execute/crash-log.ts";
import { findOwnAt } from "../execute/describe-write.ts";
import { findSentEvidence } from "../execute/executor.ts";
import type { Attempt, BoundStep, Item, PreparedRequest } from "../execute/prepared-request.ts";
import { isAccepted, readResponse, readStatus, TOP_SCOPE } from "../execute/prepared-request.ts";
import { readLastSegment } from "../findings/scenario-recorder.ts";
import { showsSymptom } from "./symptoms.ts";

/** What came of playing one finding's scenario. */
export interface ReplayResult {
  readonly outcome: "still-shows" | "mended" | "not-set-up";
  /** In a sentence. */
  readonly detail: string;
}

class SetUpFailure extends Error {}

/** Plays a saved scenario on any server, through the same gate and journal as a run. */
export class Replay {
  private readonly attempts = new Map<string, Attempt>();
  private readonly freshValues = new Map<string, Scalar>();
  private readonly items: Item[] = [];
  private evidence: Evidence | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly generate: (operation: Operation) => GeneratedSuite | undefined,
  ) {}

  async play({ setUp, steps, symptom }: Scenario, check: Check | undefined): Promise<ReplayResult> {
    const { context, remover } = this.engine;
    try {
      let last: Attempt | undefined;
      for (const step of listInOrder({ setUp, steps })) {
        last = await this.send(step);
        const isKilled =
          symptom.kind === "failure" && context.client.hasServerDied && steps.includes(step);
        if (isKilled) {
          return {
            outcome: "still-shows",
            detail: `The server went away after ${step.operation}.`,
          };
        }
        if (last.result.kind === "not-sent" || (setUp.includes(step) && !isAccepted(last))) {
          const why =
            last.result.kind === "not-sent"
              ? `was not sent. ${last.result.message}`
              : `${summariseRefusal(last.result)}.`;
          throw new SetUpFailure(`${step.operation} ${why}`);
        }
      }
      return last === undefined
        ? { outcome: "not-set-up", detail: "It has no request." }
        : this.judge(last, symptom, check);
    } catch (thrown) {
      if (thrown instanceof SetUpFailure) {
        return { outcome: "not-set-up", detail: thrown.message };
      }
      throw thrown;
    } finally {
      await remover.release(this.items);
    }
  }

  private judge(attempt: Attempt, symptom: Symptom, check: Check | undefined): ReplayResult {
    const exchange = toExchange(attempt.testCase.rule === null ? "valid" : "case", attempt);
    const read = (input: ScenarioInput): unknown =>
      fillInput(input, "", (variable) => this.read(variable, ANY));
    const detail = `${describeRoute(attempt.testCase)} ${summariseRefusal(attempt.result)}.`;
    if (symptom.kind === "inspection" && check?.inspect === undefined) {
      return {
        outcome: "not-set-up",
        detail: "Its check is unknown. Give the plugin that has it.",
      };
    }
    if (
      exchange &&
      showsSymptom(symptom, {
        attempt,
        exchange: { ...exchange, evidence: this.evidence },
        check,
        read,
      })
    ) {
      return { outcome: "still-shows", detail };
    }
    const { caller, testCase, result } = attempt;
    const isLockedOut =
      readStatus(attempt) === 401 &&
      !caller &&
      !isAboutCredentials({ testCase, evidence: this.evidence });
    const needsSuccess = symptom.kind === "content" || symptom.kind === "field";
    const provesNothing =
      isLockedOut ||
      result.kind === "unanswered" ||
      isFailure(attempt) ||
      (needsSuccess && !isAccepted(attempt));
    return { outcome: provesNothing ? "not-set-up" : "mended", detail };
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
    const testCase = fillStep(step, base, operation, (variable, place) =>
      this.read(variable, findSchemaAt(place, step, operation, document)),
    );
    const steps = await this.bindPath(profile, testCase, step);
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
    this.evidence = twin && generated.evidenceOf(twin);
    const attempt = await context.send(prepared, testCase, {
      caller: step.caller,
      evidence: this.evidence,
      readsIds: true,
    });
    this.attempts.set(step.id, attempt);
    this.items.push(...attempt.items);
    return attempt;
  }

  /** The ids in a path have to be proved the replay's own, as they were the run's. */
  private async bindPath(
    profile: OperationProfile,
    { pathParams }: TestCase,
    { inputs }: Step,
  ): Promise<BoundStep[]> {
    const { context, steps: binder, recipes } = this.engine;
    const before: BoundStep[] = [];
    for (const step of profile.steps) {
      const values = step.parameters.map(({ name }) => own(pathParams, name)).filter(isScalar);
      const input = own(inputs, childPointer("path", step.parameters.at(-1)?.name ?? ""));
      const taken = listStepVariables(input).find((variable) => variable.kind === "taken");
      const source = taken && this.attempts.get(taken.step);
      const key = String(taken ? this.read(taken, ANY) : values.at(-1));
      const hasKey = ({ record }: Item): boolean =>
        listAllFields(record).some(({ value }) => String(value) === key);
      const found =
        source && source.items.length === 0
          ? recipes.toFoundItems(source, step.resource)
          : undefined;
      const ownItem = this.engine.effects.items.get(
        findOwnAt([...before, { ...step, values: values.with(-1, key) }], context.holdings)?.item ??
          0,
      );
      const item = ownItem ?? (found ?? source?.items ?? []).find(hasKey);
      const recipe = step.resource.recipes.find(
        ({ operation }) => operation === source?.prepared.profile.operation,
      );
      const match = item && {
        offer: { item, recipe: recipe ?? { kind: item.kind, isDirect: false, fields: [] } },
        choice: {
          fields: [`/${readFieldName(taken?.from ?? "") || "id"}`],
          values: values.with(-1, convertForSchema(key, step.parameters.at(-1)?.schema ?? ANY)),
        },
      };
      const scope = { steps: before, depth: 0 };
      const standing = match
        ? await binder.addresses.judge(
            { step, need: onlyReads(profile) ? "any" : "parent", before, scope },
            match,
          )
        : undefined;
      before.push({
        resource: step.resource,
        values,
        item,
        standing:
          standing ?? findOwnStanding({ ...step, values }, before, context.holdings) ?? "found",
      });
    }
    return before;
  }

  private listSources(input: ScenarioInput): Item[] {
    return listStepVariables(input).flatMap((variable) =>
      variable.kind === "taken" ? (this.attempts.get(variable.step)?.items ?? []) : [],
    );
  }

  private read(variable: Variable, schema: Schema): unknown {
    if (variable.kind === "fresh") {
      const { fresh } = this.engine.context;
      const draw = (): Scalar | undefined =>
        variable.format === "text"
          ? fresh.make("text", ANY)
          : (fresh.make(variable.format, schema) ?? fresh.make(variable.format, ANY));
      return getOrPut(this.freshValues, variable.name, () => draw() ?? "");
    }
    const attempt = this.attempts.get(variable.step);
    const value = attempt && takeValue(variable, readResponse(attempt));
    if (!isScalar(value) || /(^|\/)\.\.?(\/|$)/.test(String(value))) {
      throw new SetUpFailure(
        `The answer of ${attempt ? describeRoute(attempt.testCase) : variable.step} has no ${variable.from}.`,
      );
    }
    return convertForSchema(value, schema);
  }
}

function takeValue(
  { from, isLastSegment }: Variable & { kind: "taken" },
  response: HttpResponse | undefined,
): unknown {
  if (from === "" || from.startsWith("/")) {
    return valueUnder(tryParseJson(response?.body ?? ""), pointerSteps(from));
  }
  const header = headerIn(response?.headers ?? [], from);
  return isLastSegment ? readLastSegment(header ?? "") : header;
}
