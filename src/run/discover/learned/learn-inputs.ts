import { pointerSteps } from "../../../data/pointer.ts";
import { asList, sameValue } from "../../../data/values.ts";
import { onlyReads } from "../../../policy/dangers.ts";
import { isExpression } from "../../../resources/inference/apply-links.ts";
import type { Binding, ResourceSource } from "../../../resources/requests/binding.ts";
import { WHOLE_RECORD } from "../../../resources/requests/binding.ts";
import { type Input, isSameInput, readInput } from "../../../resources/requests/inputs.ts";
import { ANY } from "../../../spec/schema.ts";
import type { PreparedRequest, RequestPlan } from "../../execute/prepared-request.ts";
import { findInScope } from "../../execute/prepared-request.ts";
import { bind, bindToFreshId, type LearnedInput } from "./learned-input.ts";
import {
  findField,
  findLastingName,
  findOriginOperation,
  isFoundInsideOwn,
  isLastingWord,
} from "./origins.ts";

/**
 * Learns the inputs outside the path. `firstPlan` follows from the document, and so need not be
 * written down.
 */
export function learnInputs(
  request: PreparedRequest,
  firstPlan: RequestPlan,
  hadConsent: boolean,
): LearnedInput[] {
  const { plan } = request;
  const repairs = plan.bindings.filter((binding) => !firstPlan.bindings.includes(binding));
  const learned = plan.bindings.flatMap((binding) => {
    const { source } = binding;
    const isRepair = repairs.includes(binding);
    if (isRepair && isWordOfOwnParent(binding, request)) {
      return [bindToValue(binding.input, readInput(request.template.validCase, binding.input))];
    }
    if (source.kind === "resource") {
      return learnReference(binding, source, request, { isRepair, hadConsent });
    }
    // Whether a fresh name is inferred depends on the other bindings, so a repaired request states
    // all its names.
    const mustBeStated = isRepair || (source.kind === "fresh" && repairs.length > 0);
    return mustBeStated ? [learnValue(binding, request)] : [];
  });
  const otherBody = plan.body === undefined ? [] : [bind("", { value: plan.body.body })];
  return [...otherBody, ...learned, ...learnDroppedBindings(request, firstPlan)];
}

/** A word such as a provider's name is the same in each own parent, whichever list has shown it. */
function isWordOfOwnParent(
  binding: Binding,
  { assignments, steps, template }: PreparedRequest,
): boolean {
  const item = assignments.find((assignment) => assignment.binding === binding)?.step?.item;
  return (
    steps.some(({ standing }) => standing === "own") &&
    isFoundInsideOwn(item) &&
    isLastingWord(readInput(template.validCase, binding.input))
  );
}

function learnReference(
  binding: Binding,
  { resource, fields, isExclusive, isWhole }: ResourceSource,
  request: PreparedRequest,
  { isRepair, hadConsent }: { isRepair: boolean; hadConsent: boolean },
): LearnedInput[] {
  const { input } = binding;
  const step = request.assignments.find((assignment) => assignment.binding === binding)?.step;
  if (step === undefined) {
    return [learnMadeUpId(input, request)];
  }
  const found = step.item && findField(step.item, fields, step.values[0]);
  const field = isWhole ? WHOLE_RECORD : (found ?? fields[0]);
  // What a link gave follows from the document.
  if (isExpression(field)) {
    return [];
  }
  const origin = findOriginOperation(step.item)?.name;
  const prefer = findLastingName(step.item);
  if (resource.keys.length === 0 && resource.recipes.every(({ isDirect }) => !isDirect)) {
    const learned = toLasting(
      bind(input.key, { from: origin, field, prefer }),
      request,
      hadConsent,
    );
    return isRepair ? [learned] : [];
  }
  const repeatsPath = !isExclusive && findInScope(request.steps, resource) !== undefined;
  if (repeatsPath) {
    return isRepair ? [bind(input.key, { resource: resource.id, field })] : [];
  }
  // Without `from`, the resource's own recipes apply, and they make one where they can. A list may
  // be empty next time.
  const from = step.item?.kind === "make" ? origin : undefined;
  return [
    bind(input.key, {
      resource: resource.id,
      from,
      field,
      prefer,
      separate: isExclusive || undefined,
    }),
  ];
}

/** A `from` counts as the user's consent, which one run's flag must not give for good. */
function toLasting(
  learned: LearnedInput,
  { profile, steps }: PreparedRequest,
  hadConsent: boolean,
): LearnedInput {
  const isHarmless = onlyReads(profile) || steps.some(({ standing }) => standing === "own");
  return isHarmless || !hadConsent ? learned : { kind: "unsaved" };
}

function learnValue({ input, source }: Binding, request: PreparedRequest): LearnedInput {
  if (source.kind === "fresh") {
    const { format, prefix, suffix, limits } = source;
    return bind(input.key, { fresh: format, prefix, suffix, ...limits });
  }
  if (source.kind !== "fixed") {
    return learnMadeUpId(input, request);
  }
  const isValidValue = source.value !== undefined && fitsValidValues(input, request.plan);
  return isValidValue
    ? { kind: "value", key: input.key, value: source.value }
    : bindToValue(input, source.value);
}

/**
 * A value inside an optional object, or one for an input that the document lacks, has to be a
 * binding.
 */
function fitsValidValues({ kind, key, schema }: Input, plan: RequestPlan): boolean {
  if (schema === ANY) {
    return false;
  }
  if (kind === "parameter") {
    return true;
  }
  const hasInnerBinding = plan.bindings.some(({ input }) => input.key.startsWith(`${key}/`));
  return pointerSteps(key).length === 1 && !hasInnerBinding && plan.body === undefined;
}

/**
 * The server accepted an id that names nothing, so the request need not wait for a recipe that
 * fails.
 */
function learnMadeUpId(input: Input, { base, template }: PreparedRequest): LearnedInput {
  const sent = readInput(template.validCase, input);
  const isAsGenerated = sameValue(sent, readInput(base, input));
  return isAsGenerated ? bindToValue(input, sent) : bindToFreshId(input.key, asList(sent)[0]);
}

/**
 * A repair may give an input its generated value back, and the config then has to overrule the
 * inference.
 */
function learnDroppedBindings(
  { plan, template }: PreparedRequest,
  firstPlan: RequestPlan,
): LearnedInput[] {
  const isDropped = ({ input }: Binding): boolean =>
    !plan.bindings.some((kept) => isSameInput(kept.input, input));
  return firstPlan.bindings
    .filter(isDropped)
    .map(({ input }) => bindToValue(input, readInput(template.validCase, input)));
}

function bindToValue({ key }: Input, value: unknown): LearnedInput {
  return bind(key, value === undefined ? { omit: true } : { value });
}
