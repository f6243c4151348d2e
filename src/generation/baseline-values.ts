import { isContainer } from "../data/values.ts";
import { meaningsOf, withoutReadOnly } from "../example-value/written-values.ts";
import { opacityOf } from "../proof/body-wire.ts";
import { bodySubject, givenValue, parameterSubject, type Setting, type Subject } from "../providers/subject.ts";
import { ofKind, preferredKind } from "../schema/derive.ts";
import { merge } from "../schema/merge.ts";
import { admits, kindsOf } from "../schema/types.ts";
import { isValid } from "../schema/validation/validate.ts";
import type { MediaType, Parameter } from "../spec/document.ts";
import { concreteType, mediaKindOf } from "../spec/media-types.ts";

/** Another variation helps where the first cannot be sent, or reaches another route. */
const VARIATIONS = 12;

/** An element's value in the baseline. Where no valid one is found, it is the best that there is. */
export interface BaselineValue {
  readonly value: unknown;
  readonly isValid: boolean;
}

export function parameterValue(parameter: Parameter, others: Record<string, unknown>, setting: Setting): BaselineValue {
  const given = givenValue(parameter, setting);
  const isGiven = given !== undefined;
  // A slash that the user gave is meant.
  for (const allowsSlash of isGiven ? [true] : parameter.in === "path" ? [false, true] : [false]) {
    const subject = parameterSubject(parameter, setting, { others, allowsSlash });
    const value = firstAccepted(subject, isGiven ? [] : parameter.examples);
    if (value !== undefined) return { value, isValid: true };
  }
  // Where the schema contradicts itself, the user knows better what the server takes.
  return { value: given ?? "a", isValid: isGiven };
}

export function bodyValue(media: MediaType, setting: Setting): BaselineValue {
  const subject = bodySubject(media, setting);
  const { schema, values } = subject;
  const view = merge(schema);
  const kind = mediaKindOf(concreteType(media.name));
  const isForm = kind === "form" || kind === "multipart";
  if (isForm && !admits(view, "object")) return { value: { field: "a" }, isValid: false };
  if (opacityOf(media) !== undefined) return { value: opaqueValue(media, subject, isForm), isValid: true };
  const isPinned = [...(view.$pins?.below.keys() ?? [])].some(
    (key) => view.items || view.$unions.length > 0 || Object.hasOwn(view.properties ?? {}, key),
  );
  const isFree = kindsOf(view.$whole).size === 0 && kind !== "text";
  const value = firstAccepted(subject, [
    ...(isPinned ? [] : media.examples),
    ...(isFree && view.example === undefined ? [{}] : []),
  ]);
  if (value !== undefined) return { value, isValid: true };
  return { value: preferredKind(schema) === "array" ? [] : values.object(schema), isValid: false };
}

function firstAccepted({ schema, proof, values }: Subject, examples: readonly unknown[]): unknown {
  const written = examples
    .flatMap(meaningsOf)
    .filter((example) => example !== undefined && example !== null && example !== "");
  let unsure: unknown;
  for (let i = 0; i < written.length + VARIATIONS; i++) {
    const isWritten = i < written.length;
    const value = isWritten ? withoutReadOnly([schema], written[i]) : values.valid(schema, i - written.length);
    const acceptance = value === undefined || (isWritten && !isValid(schema, value)) ? "no" : proof.acceptance(value);
    if (acceptance === "yes") return value;
    if (acceptance === "perhaps" && unsure === undefined) unsure = value;
  }
  return unsure;
}

/** A body whose content no rule can judge. */
function opaqueValue(media: MediaType, { schema, values }: Subject, isForm: boolean): unknown {
  const example = media.examples.find((value) => (isContainer(value) ? isValid(schema, value) : !isForm && value));
  if (example !== undefined) return withoutReadOnly([schema], example);
  return values.for("text").valid(isForm ? ofKind(schema, "object") : schema) || "a";
}
