import { stringifyJson } from "../../../data/json.ts";
import { childPointer, pointerSteps } from "../../../data/pointer.ts";
import { mapValues, own } from "../../../data/values.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import { withCredentials } from "../../../http/credentials.ts";
import { encodeRequest } from "../../../http/encoder.ts";
import { toText } from "../../../http/text.ts";
import type { TestCase } from "../../../model/test-case.ts";
import { authorize, type HeldBack, type Permit } from "../../../policy/authorize.ts";
import { listSentValues } from "../../../policy/input-roles.ts";
import { judgePath } from "../../../policy/read-request.ts";
import { fillStep, findSchemaAt, listStepVariables } from "../../../scenario/fill-step.ts";
import type { ScenarioInput, Step, Variable } from "../../../scenario/scenario.ts";
import { Marks } from "../marks.ts";
import type { OpenRequest, Part } from "../model.ts";
import { PlannedHoldings } from "../set-up/planned-holdings.ts";
import type { ExportContext, ScopeStep } from "../set-up/request-plan.ts";
import { describeTaken, type ScenarioValues, type Taken } from "./scenario-values.ts";

/**
 * Makes one step of a scenario a request with slots. Another server may answer with other people's
 * ids, so the exported code proves each taken value own that `authorize` needs to be.
 */
export class StepBinder {
  private readonly profile;
  private readonly taken: readonly Taken[];
  private readonly filled: TestCase;

  constructor(
    private readonly step: Step,
    private readonly base: TestCase,
    private readonly generated: GeneratedSuite,
    private readonly values: ScenarioValues,
    private readonly context: ExportContext,
  ) {
    this.profile = context.catalog.profile(generated.operation);
    this.taken = Object.values(step.inputs)
      .flatMap(listStepVariables)
      .filter((one) => one.kind === "taken");
    this.filled = fillStep(step, base, generated.operation, (variable, place) =>
      values.readStandIn(variable, this.findSchema(place)),
    );
  }

  /** `makers` are the earlier steps that may have made something. */
  bind(
    makers: ReadonlySet<string>,
  ): HeldBack | { kind: "bound"; request: OpenRequest; steps: ScopeStep[] } {
    const proved = new Set(this.taken.map(describeTaken));
    const decision = this.judge(proved);
    if (decision.kind === "held-back") {
      return decision;
    }
    const isParent = (taken: Taken): boolean =>
      decision.path !== undefined &&
      makers.has(taken.step) &&
      this.findPathNoun(taken) !== undefined;
    for (const name of this.taken.filter((taken) => !isParent(taken)).map(describeTaken)) {
      proved.delete(name);
      if (this.judge(proved).kind === "held-back") {
        proved.add(name);
      }
    }
    return { kind: "bound", request: this.open(proved), steps: this.listSteps(proved) };
  }

  private judge(proved: ReadonlySet<string>): Permit | HeldBack {
    const request = { profile: this.profile, testCase: this.filled };
    return authorize(
      request,
      { ...this.context, holdings: this.assume(proved) },
      this.context.consent,
    );
  }

  private assume(proved: ReadonlySet<string>): PlannedHoldings {
    const holdings = new PlannedHoldings(this.values.standIns.values, this.context.allowsRequests);
    for (const taken of this.taken) {
      holdings.assume([this.values.readStandIn(taken, {})], proved.has(describeTaken(taken)));
    }
    const isOwn = (variable: Variable): boolean =>
      variable.kind === "taken"
        ? proved.has(describeTaken(variable))
        : this.values.madeWith.has(variable.name);
    const path = this.profile.steps.map(({ resource, parameters }) => ({
      resource,
      values: parameters.map(({ name }) => own(this.filled.pathParams, name)),
      key: own(this.step.inputs, childPointer("path", parameters.at(-1)?.name ?? "")),
    }));
    for (const [index, { key }] of path.entries()) {
      if ((key?.kind === "taken" || key?.kind === "fresh") && isOwn(key)) {
        holdings.assumeStep(path.slice(0, index + 1), true);
      }
    }
    return holdings;
  }

  /** The path, as the requests that read and remove what the step makes have to name it. */
  private listSteps(proved: ReadonlySet<string>): ScopeStep[] {
    const situation = { ...this.context, holdings: this.assume(proved) };
    return judgePath({ profile: this.profile, testCase: this.filled }, situation).map(
      ({ resource, parameters, standing, values }) => {
        const writeKey = (index: number): Part[] => {
          const input = own(this.step.inputs, childPointer("path", parameters[index]?.name ?? ""));
          return input ? this.values.writeText(input) : [toText(values[index])];
        };
        return {
          resource,
          standing,
          supplier: { isOwn: standing === "own" || standing === "unlikely", writeKey },
        };
      },
    );
  }

  private open(proved: ReadonlySet<string>): OpenRequest {
    const { step, base, values, context } = this;
    const { operation, evidenceOf, encode } = this.generated;
    const marks = Marks.forCase(this.filled, true);
    const findOwnNoun = (taken: Taken): string | undefined =>
      proved.has(describeTaken(taken))
        ? (this.findPathNoun(taken) ?? this.findNamedNoun(taken))
        : undefined;
    const mark = (input: ScenarioInput, place: string): string => {
      const [location, name] = pointerSteps(`/${place}`);
      const parts = values.writeText(input, findOwnNoun);
      const parameter = operation.parameters.find(
        (one) => one.in === location && one.name === name,
      );
      if (parameter?.in === "path") {
        return marks.markInPath(parts, parameter);
      }
      const isNumber = location === "body" && values.isNumber(input, this.findSchema(place));
      const [only] = parts;
      if (input.kind === "taken" && typeof only === "object" && only.kind === "field") {
        return marks.mark({ ...only, encoding: isNumber ? "number" : "json" });
      }
      return isNumber ? marks.markAsNumber(marks.markParts(parts)) : marks.markParts(parts);
    };
    const inputs = mapValues(
      step.inputs,
      (input, place): ScenarioInput =>
        input.kind === "literal"
          ? input
          : { kind: "literal", json: stringifyJson(mark(input, place)) },
    );
    const caller = step.caller === undefined ? base : withCredentials(base, operation, []);
    const marked = context.identity.variables.markCredentials(
      fillStep({ ...step, inputs }, caller, operation, () => undefined),
      operation,
      marks,
    );
    const encoded =
      marked.method === operation.method ? encode(marked) : encodeRequest(marked, operation);
    const subject = { testCase: this.filled, operation, evidence: evidenceOf(base) };
    return context.identity.complete(
      marks.open(encoded, step.isBodyText ? "application/json" : undefined),
      subject,
      step.caller,
    );
  }

  private findPathNoun(taken: Taken): string | undefined {
    const holds = ({ name }: { name: string }): boolean =>
      listStepVariables(own(this.step.inputs, childPointer("path", name))).some(
        (one) => one.kind === "taken" && describeTaken(one) === describeTaken(taken),
      );
    return this.profile.steps.find(({ parameters }) => parameters.some(holds))?.resource.noun;
  }

  private findNamedNoun(taken: Taken): string {
    const standIn = String(this.values.readStandIn(taken, {}));
    const sent = listSentValues(this.filled, this.profile, this.context);
    return sent.find(({ value }) => String(value).startsWith(standIn))?.role.resource?.noun ?? "";
  }

  private findSchema(place: string) {
    return findSchemaAt(place, this.step, this.generated.operation, this.context.document);
  }
}
