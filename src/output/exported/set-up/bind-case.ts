import { asList, own, sameValue } from "../../../data/values.ts";
import type { TestCase } from "../../../model/test-case.ts";
import { authorize } from "../../../policy/authorize.ts";
import { disarm } from "../../../policy/disarm.ts";
import { listSentValues } from "../../../policy/input-roles.ts";
import { wrapForSchema } from "../../../resources/plain-schema.ts";
import { type Assignment, assign, readInput } from "../../../resources/requests/inputs.ts";
import { rebaseCase } from "../../../resources/requests/rebase.ts";
import { classifyMediaType } from "../../../spec/media-types.ts";
import { Marks } from "../marks.ts";
import type { OpenRequest, Part } from "../model.ts";
import { PlannedHoldings } from "./planned-holdings.ts";
import type { ExportContext, ExportPlan, PlannedInput } from "./request-plan.ts";

export interface BoundCase {
  readonly request: OpenRequest;
  /** Why the request could do harm, if it could. */
  readonly heldBack: string | undefined;
  /** Whether an id outside its path was changed to one that names nothing. */
  readonly changesId: boolean;
}

/**
 * Puts the planned values into a case, but never at the place that the case breaks. The real values
 * are known only when the test runs, so the case is rebuilt and judged with their stand-ins, as a
 * run would do it. Each stand-in that is still there afterwards becomes a slot.
 */
export function bindCase(testCase: TestCase, plan: ExportPlan, context: ExportContext): BoundCase {
  const { generated, profile, validCase, standIns } = plan;
  const { operation } = generated;
  const evidence = generated.evidenceOf(testCase);
  const subject = { operation, testCase, evidence, generated: testCase, validCase };
  const planned = listUsableInputs(testCase, plan);
  const assignments = planned.map(({ input, standIn }) => ({ input, value: standIn }));
  const valid = assign(validCase, assignments);
  // The config may put another body in the place of a generated one that is only text.
  const hasValidText =
    typeof validCase.body === "string" &&
    testCase.body === validCase.body &&
    evidence?.element !== operation.requestBody;
  const rebased = {
    ...rebaseCase(subject, assignments),
    ...(hasValidText && evidence?.constraints[0]?.keyword !== "mediaType" && { body: valid.body }),
  };
  const breaksMediaType = evidence?.constraints[0]?.keyword === "mediaType";
  const isSlotIn =
    (request: TestCase) =>
    ({ input, standIn, parts }: PlannedInput): boolean =>
      parts !== undefined &&
      (input.kind === "field"
        ? breaksMediaType || sameValue(readInput(request, input), standIn)
        : input.parameter !== evidence?.element && sameValue(readInput(request, input), standIn));

  const holdings = assumeHoldings(rebased, planned.filter(isSlotIn(rebased)), plan, context);
  const situation = { ...context, holdings };
  const safe = disarm({ profile, testCase: rebased }, valid, situation, standIns.values);
  const decision = authorize({ profile, testCase: safe }, situation, context.consent);

  const marks = Marks.forCase(safe, true);
  const slots = planned.filter(isSlotIn(safe));
  const marked = slots.map((one) => markInput(one, marks));
  const bound = breaksMediaType
    ? rebaseCase(subject, [...assignments, ...marked])
    : assign(safe, marked);
  const encoded = generated.encode(
    context.identity.variables.markCredentials(bound, operation, marks),
  );
  const bodyType = (breaksMediaType ? validCase : testCase).requestBodyMediaType;
  return {
    request: context.identity.complete(marks.open(encoded, bodyType ?? undefined), subject),
    heldBack: decision.kind === "held-back" ? decision.reason : undefined,
    changesId:
      safe !== rebased &&
      listSentValues(safe, profile, context).some(
        ({ input, role, value }) =>
          !role.reachesFar &&
          typeof safe.body !== "string" &&
          !sameValue(readInput(rebased, input), value),
      ),
  };
}

/** No mark survives in a JWT, and the exported code cannot escape a value for XML. */
function listUsableInputs(testCase: TestCase, { steps, inputs }: ExportPlan): PlannedInput[] {
  const bodyKind = classifyMediaType(testCase.requestBodyMediaType ?? "");
  const isField = (part: Part): boolean => typeof part !== "string" && part.kind === "field";
  const usable = inputs.filter(
    ({ input, parts = [] }) =>
      input.kind === "parameter" ||
      (bodyKind !== "jwt" && !(bodyKind === "xml" && parts.some(isField))),
  );
  return [...steps.flatMap((step) => step.inputs), ...usable];
}

/** Only a slot will hold a real key. A wrong value that is built on a stand-in stays as it is. */
function assumeHoldings(
  { pathParams }: TestCase,
  slots: readonly PlannedInput[],
  { steps, profile, standIns }: ExportPlan,
  { allowsRequests }: ExportContext,
): PlannedHoldings {
  const holdings = new PlannedHoldings(standIns.values, allowsRequests);
  const path = profile.steps.map(({ resource, parameters }) => ({
    resource,
    values: parameters.map(({ name }) => own(pathParams, name)),
  }));
  for (const [index, { supplier, inputs }] of steps.entries()) {
    const isSlot = (one: PlannedInput): boolean => slots.includes(one);
    // Under another parent, the number of an own item may be that of somebody else's.
    const isMoved =
      inputs.some(({ standIn }) => typeof standIn !== "string") &&
      steps.slice(0, index).some((parent) => !parent.inputs.every(isSlot));
    const isOwn = supplier?.isOwn === true && !isMoved;
    if (supplier !== undefined && inputs.some(isSlot) && (inputs.every(isSlot) || !isOwn)) {
      holdings.assumeStep(path.slice(0, index + 1), isOwn, supplier.nameField);
    }
  }
  for (const { standIn, names } of slots) {
    if (names !== undefined) {
      holdings.assumeReference(asList(standIn)[0], names.noun, names.isOwn);
    }
  }
  return holdings;
}

function markInput({ input, parts = [] }: PlannedInput, marks: Marks): Assignment {
  return input.kind === "parameter" && input.parameter.in === "path"
    ? { input, value: marks.markInPath(parts, input.parameter) }
    : { input, value: wrapForSchema(marks.markParts(parts), input.schema) };
}
