import { isContainer } from "../data/values.ts";
import { listInterpretations, withoutReadOnly } from "../example-value/written-values.ts";
import { completePathValue } from "../http/path-value.ts";
import { whyUntestable } from "../proof/body-wire.ts";
import { ofKind, preferredKind } from "../schema/derive.ts";
import { merge } from "../schema/merge.ts";
import { admits, collectKinds } from "../schema/types.ts";
import { isValid } from "../schema/validation/validate.ts";
import { givenValue } from "../search/given-values.ts";
import type { OperationContext } from "../search/operation-context.ts";
import { buildBodyTarget, buildParameterTarget, type TestTarget } from "../search/test-target.ts";
import type { MediaType, Parameter } from "../spec/document.ts";
import { classifyMediaType, concreteType } from "../spec/media-types.ts";
import { withFittingMask } from "./field-masks.ts";
import { suggestValues } from "./parameter-candidates.ts";

/** Another variation helps where the first cannot be sent, or reaches another route. */
const VARIATIONS = 12;

/**
 * An element's value in the valid case. Where no valid one is found, it is the best that there is.
 */
export interface ChosenValue {
  readonly value: unknown;
  readonly isValid: boolean;
}

export function chooseParameterValue(
  parameter: Parameter,
  others: Record<string, unknown>,
  context: OperationContext,
): ChosenValue {
  const given = givenValue(parameter, context);
  const isGiven = given !== undefined;
  for (const allowsSlash of listSlashChoices(parameter, isGiven)) {
    const target = buildParameterTarget(parameter, context, { others, allowsSlash });
    const examples = isGiven ? [] : [...parameter.examples, ...suggestValues(parameter, context)];
    const value = findAcceptedValue(target, examples);
    if (value !== undefined) {
      return { value: isGiven ? value : completePathValue(parameter, value), isValid: true };
    }
  }
  // Where the schema contradicts itself, the user knows better what the server takes.
  return { value: given ?? "a", isValid: isGiven };
}

/** A path value gets a slash only if no value without one is found, or if the user gave it. */
function listSlashChoices(parameter: Parameter, isGiven: boolean): boolean[] {
  if (isGiven) {
    return [true];
  }
  return parameter.in === "path" ? [false, true] : [false];
}

export function chooseBodyValue(media: MediaType, context: OperationContext): ChosenValue {
  const target = buildBodyTarget(media, context);
  const { schema, values } = target;
  const view = merge(schema);
  const kind = classifyMediaType(concreteType(media.name));
  const isForm = kind === "form" || kind === "multipart";
  if (isForm && !admits(view, "object")) {
    return { value: { field: "a" }, isValid: false };
  }
  if (whyUntestable(media) !== undefined) {
    return { value: chooseUntestableValue(media, target, isForm), isValid: true };
  }
  const hasOverrides = [...(view.$overrides?.below.keys() ?? [])].some(
    (key) => view.items || view.$unions.length > 0 || Object.hasOwn(view.properties ?? {}, key),
  );
  const isFree = collectKinds(view.$whole).size === 0 && kind !== "text";
  const value = findAcceptedValue(target, [
    ...(hasOverrides ? [] : media.examples),
    ...(isFree && view.example === undefined ? [{}] : []),
  ]);
  if (value !== undefined) {
    const isWritten = hasOverrides || media.examples.length > 0 || view.example !== undefined;
    return { value: isWritten ? value : withFittingMask(value, target), isValid: true };
  }
  return { value: preferredKind(schema) === "array" ? [] : values.object(schema), isValid: false };
}

function findAcceptedValue(
  { schema, proof, values }: TestTarget,
  examples: readonly unknown[],
): unknown {
  const written = examples
    .flatMap(listInterpretations)
    .filter((example) => example !== undefined && example !== null && example !== "");
  let unsure: unknown;
  for (let i = 0; i < written.length + VARIATIONS; i++) {
    const isWritten = i < written.length;
    const value = isWritten
      ? withoutReadOnly([schema], written[i])
      : values.valid(schema, i - written.length);
    const acceptance =
      value === undefined || (isWritten && !isValid(schema, value))
        ? "no"
        : proof.acceptance(value);
    if (acceptance === "yes") {
      return value;
    }
    if (acceptance === "perhaps" && unsure === undefined) {
      unsure = value;
    }
  }
  return unsure;
}

/** A body whose content no rule can judge. */
function chooseUntestableValue(
  media: MediaType,
  { schema, values }: TestTarget,
  isForm: boolean,
): unknown {
  const example = media.examples.find((value) =>
    isContainer(value) ? isValid(schema, value) : !isForm && value,
  );
  if (example !== undefined) {
    return withoutReadOnly([schema], example);
  }
  return values.for("text").valid(isForm ? ofKind(schema, "object") : schema) || "a";
}
