import { asList, sameValue } from "../../../data/values.ts";
import type { TestCase } from "../../../model/test-case.ts";
import { AssumedHoldings } from "../../../policy/assumed-holdings.ts";
import type { HeldBack, Permit } from "../../../policy/authorize.ts";
import { authorize } from "../../../policy/authorize.ts";
import { ORDINARY_WRITES } from "../../../policy/consent.ts";
import { onlyReads } from "../../../policy/dangers.ts";
import { disarm } from "../../../policy/disarm.ts";
import { listSentValues } from "../../../policy/input-roles.ts";
import { withParameter } from "../../../providers/changes.ts";
import { wrapForSchema } from "../../../resources/plain-schema.ts";
import {
  assign,
  readInput,
  readParameter,
  toParameterInput,
} from "../../../resources/requests/inputs.ts";
import { rebaseCase } from "../../../resources/requests/rebase.ts";
import type { PlanContext } from "../../../resources/requests/request-plan.ts";
import { classifyMediaType } from "../../../spec/media-types.ts";
import type { CredentialVariables } from "../credential-variables.ts";
import { addExtraHeaders, type ExtraHeaders } from "../extra-headers.ts";
import { Marks } from "../marks.ts";
import type { OpenRequest, Part } from "../model.ts";
import type { ExportPlan } from "./request-plan.ts";
import type { StandIns } from "./stand-ins.ts";

export interface BoundCase {
  readonly request: OpenRequest;
  /** Why the request could do harm, if it could. */
  readonly heldBack: string | undefined;
}

/** How the tests prove who they are. */
export interface Identity {
  readonly credentials: CredentialVariables;
  readonly headers: ExtraHeaders;
}

export interface BindingContext extends Identity {
  readonly standIns: StandIns;
  readonly planContext: PlanContext;
}

/** Puts the planned values into a case, but never at the place that the case breaks. */
export function bindCase(testCase: TestCase, plan: ExportPlan, context: BindingContext): BoundCase {
  const { credentials, headers, standIns } = context;
  const { generated, profile, validCase } = plan;
  const marks = Marks.forCase(testCase, true);
  const evidence = generated.evidenceOf(testCase);
  const brokenParameter = profile.steps
    .flatMap(({ parameters }) => parameters)
    .find((one) => one === evidence?.element);

  const { testCase: safe, decision } = judgeCase(testCase, plan, context);
  let bound = bindInputs(safe, testCase, plan, marks);
  for (const [parameter, parts] of plan.steps.flatMap(({ values }) => [...values])) {
    if (parameter !== brokenParameter) {
      bound = withParameter(bound, parameter, markParts(parts, marks));
    }
  }
  const marked = credentials.markCredentials(bound, generated.operation, marks);
  const bodyType = breaksMediaType(testCase, plan)
    ? validCase.requestBodyMediaType
    : testCase.requestBodyMediaType;
  const request = marks.open(generated.encode(marked), bodyType ?? undefined);
  return {
    request: addExtraHeaders(request, headers, {
      testCase,
      evidence,
      operation: generated.operation,
    }),
    heldBack: decision.kind === "held-back" ? decision.reason : undefined,
  };
}

/** The case with stand-ins for its ids, as `authorize` would see it in a run. */
function judgeCase(
  testCase: TestCase,
  { generated, validCase, profile, steps, inputs }: ExportPlan,
  { standIns, planContext }: BindingContext,
): { testCase: TestCase; decision: Permit | HeldBack } {
  const holdings = new AssumedHoldings(standIns.values, () => true);
  const situation = { ...planContext, holdings };
  const ofPath = steps.flatMap(({ values, standing }) =>
    [...values.keys()].map((parameter) => {
      const written = readParameter(validCase, parameter);
      const value =
        standing === "unlikely"
          ? standIns.values.makeUnlikelyId(parameter.name, parameter.schema)
          : holdings.drawKey(parameter, standing === "own", written);
      return { input: toParameterInput(parameter, planContext.document), value };
    }),
  );
  for (const { standIn, parts, isOwn } of inputs) {
    holdings.assume(asList(standIn), parts === undefined ? undefined : (isOwn ?? "fresh"));
  }
  const assignments = [
    ...ofPath,
    ...inputs.map(({ input, standIn }) => ({ input, value: standIn })),
  ];
  const subject = {
    operation: generated.operation,
    testCase,
    evidence: generated.evidenceOf(testCase),
    generated: testCase,
    validCase,
  };
  const request = { profile, testCase: rebaseCase(subject, assignments) };
  const disarmed = disarm(request, assign(validCase, assignments), situation, standIns.values);
  const changes = [
    ...listSentValues(disarmed, profile, planContext),
    ...ofPath.map(({ input }) => ({ input, value: readInput(disarmed, input) })),
  ].filter(
    ({ input, value }) =>
      typeof disarmed.body !== "string" && !sameValue(readInput(request.testCase, input), value),
  );
  const brokenPath = profile.steps
    .flatMap(({ parameters }) => parameters)
    .filter((one) => one === subject.evidence?.element);
  const ofBrokenPath = brokenPath.map((parameter) => ({
    input: toParameterInput(parameter, planContext.document),
    value: readParameter(disarmed, parameter),
  }));
  return {
    testCase: assign(testCase, [...changes, ...(onlyReads(profile) ? [] : ofBrokenPath)]),
    decision: authorize({ profile, testCase: disarmed }, situation, ORDINARY_WRITES),
  };
}

/**
 * The real values are known only when the test runs. So the case is first rebuilt with sample
 * values, which shows the inputs that can take another value while the case keeps its one fault.
 * Only those inputs get a mark.
 */
function bindInputs(
  testCase: TestCase,
  written: TestCase,
  plan: ExportPlan,
  marks: Marks,
): TestCase {
  const { generated, validCase } = plan;
  const { operation } = generated;
  const subject = {
    operation,
    testCase,
    evidence: generated.evidenceOf(written),
    generated: testCase,
    validCase,
  };
  // No mark survives in a JWT, and the exported code cannot escape a value for XML.
  const bodyKind = classifyMediaType(testCase.requestBodyMediaType ?? "");
  const inputs = plan.inputs.filter(
    ({ input, parts = [] }) =>
      input.kind === "parameter" ||
      (bodyKind !== "jwt" && !(bodyKind === "xml" && parts.some(isField))),
  );
  const standIns = inputs.map(({ input, standIn }) => ({ input, value: standIn }));
  const marked = inputs.map(({ input, standIn, parts }) => ({
    input,
    standIn,
    value: parts === undefined ? standIn : wrapForSchema(markParts(parts, marks), input.schema),
  }));
  if (breaksMediaType(written, plan)) {
    return rebaseCase(subject, marked);
  }

  const rebased = rebaseCase(subject, standIns);
  const taken = marked.filter(
    ({ input, standIn, value }) =>
      value !== standIn && sameValue(readInput(rebased, input), standIn),
  );
  return assign(rebased, taken);
}

function breaksMediaType(testCase: TestCase, { generated }: ExportPlan): boolean {
  return generated.evidenceOf(testCase)?.constraints[0]?.keyword === "mediaType";
}

function isField(part: Part): boolean {
  return typeof part !== "string" && part.kind === "field";
}

function markParts(parts: readonly Part[], marks: Marks): string {
  return parts.map((part) => (typeof part === "string" ? part : marks.mark(part))).join("");
}
