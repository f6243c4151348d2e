import { sameValue } from "../../../data/values.ts";
import type { TestCase } from "../../../model/test-case.ts";
import { withParameter } from "../../../providers/changes.ts";
import { wrapForSchema } from "../../../resources/plain-schema.ts";
import { assign, readInput, readParameter } from "../../../resources/requests/inputs.ts";
import { rebaseCase } from "../../../resources/requests/rebase.ts";
import { couldNameAnItem, rebuildWrongId } from "../../../resources/requests/wrong-ids.ts";
import { findReasonToHoldBack, onlyReads } from "../../../resources/safety.ts";
import type { Parameter } from "../../../spec/document.ts";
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
}

const NO_SAFE_WRONG_ID = "a lax server could take its wrong id for one that exists";

/** Puts the planned values into a case, but never at the place that the case breaks. */
export function bindCase(testCase: TestCase, plan: ExportPlan, context: BindingContext): BoundCase {
  const { credentials, headers, standIns } = context;
  const { generated, profile, validCase } = plan;
  const marks = Marks.forCase(testCase, true);
  const evidence = generated.evidenceOf(testCase);
  const brokenParameter = profile.steps
    .flatMap(({ parameters }) => parameters)
    .find((one) => one === evidence?.element);

  let bound = bindInputs(testCase, plan, marks);
  for (const [parameter, parts] of plan.steps.flatMap(({ values }) => [...values])) {
    if (parameter !== brokenParameter) {
      bound = withParameter(bound, parameter, markParts(parts, marks));
    }
  }
  const safe =
    brokenParameter && !onlyReads(profile)
      ? withSafeWrongId(bound, brokenParameter, standIns)
      : bound;

  const standings = plan.steps.map(({ standing }, index) =>
    brokenParameter && profile.steps[index]?.parameters.includes(brokenParameter)
      ? "unlikely"
      : standing,
  );
  const marked = credentials.markCredentials(safe ?? bound, generated.operation, marks);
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
    heldBack:
      findReasonToHoldBack(profile, standings, false) ?? (safe ? undefined : NO_SAFE_WRONG_ID),
  };
}

/**
 * The real values are known only when the test runs. So the case is first rebuilt with sample
 * values, which shows the inputs that can take another value while the case keeps its one fault.
 * Only those inputs get a mark.
 */
function bindInputs(testCase: TestCase, plan: ExportPlan, marks: Marks): TestCase {
  const { generated, validCase } = plan;
  const { operation } = generated;
  const subject = {
    operation,
    testCase,
    evidence: generated.evidenceOf(testCase),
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
  if (breaksMediaType(testCase, plan)) {
    return rebaseCase(subject, marked);
  }

  const rebased = rebaseCase(subject, standIns);
  const taken = marked.filter(
    ({ input, standIn, value }) =>
      value !== standIn && sameValue(readInput(rebased, input), standIn),
  );
  return assign(rebased, taken);
}

function withSafeWrongId(
  testCase: TestCase,
  parameter: Parameter,
  standIns: StandIns,
): TestCase | undefined {
  const wrong = readParameter(testCase, parameter);
  if (!couldNameAnItem(wrong, parameter.schema)) {
    return testCase;
  }
  const safeId = standIns.drawUnlikelyId(parameter.name, parameter.schema)?.standIn;
  const rebuilt =
    safeId === undefined ? undefined : rebuildWrongId(wrong, safeId, parameter.schema);
  return rebuilt === undefined ? undefined : withParameter(testCase, parameter, rebuilt);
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
