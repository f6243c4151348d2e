import { toPlainSchema } from "../resources/plain-schema.ts";
import type { Scalar } from "../resources/records.ts";
import { isScalar } from "../resources/records.ts";
import { describeFaults } from "../resources/requests/rebase.ts";
import { admits } from "../schema/types.ts";
import { isValid, validate } from "../schema/validation/validate.ts";
import type { Schema } from "../spec/schema.ts";

const FAR_FROM_ANY_ID = 1_999_999_999;

/** No store counts this far, and the edges of the integer formats are nobody's random id. */
export function isFarOut(value: Scalar): boolean {
  const number = Number(value);
  const isEdge = [number, number + 1].some((one) => one >= 2 ** 31 && Math.log2(one) % 1 === 0);
  return number <= -FAR_FROM_ANY_ID || number === FAR_FROM_ANY_ID || isEdge;
}

/** The ids that a lax server could take a value for, as many take `1.5` for `1`. */
export function listReadings(value: unknown, schema: Schema): Scalar[] {
  if (Array.isArray(value)) {
    return value.flatMap((member) => listReadings(member, schema));
  }
  if (!isScalar(value)) {
    return value === true && admits(toPlainSchema(schema), "number") ? listReadings(1, schema) : [];
  }
  const text = String(value);
  if (isValid(schema, value) || /^\d{1,15}$/.test(text)) {
    return [value];
  }
  const leading = Number.parseInt(text, 10);
  const { maxLength } = toPlainSchema(schema);
  const readings = [
    ...(Number.isSafeInteger(leading) && !/[a-z]/i.test(text.slice(0, 9)) ? [leading] : []),
    ...(admits(toPlainSchema(schema), "number") && leading >= 0 ? [leading] : []),
    text.trim(),
    text.toLowerCase(),
    text.toUpperCase(),
    text.replace(/[^\p{L}\d]/gu, ""),
    ...(maxLength !== undefined && maxLength < 12 ? [text.slice(0, maxLength)] : []),
  ];
  return [...new Set(readings)].filter(
    (one) => one !== "" && (isValid(schema, one) || isValid(schema, String(one))),
  );
}

/** Values with the same faults, which a lax server can take only for `safeId`, or for no id. */
export function listWrongTwins(wrong: unknown, safeId: Scalar, schema: Schema): Scalar[] {
  const [wrongText, safeText] = [String(wrong), String(safeId)];
  const numbers = [Number(safeId) + 0.25, -FAR_FROM_ANY_ID, FAR_FROM_ANY_ID].filter(
    Number.isFinite,
  );
  const texts = [
    safeText.toUpperCase(),
    safeText.toLowerCase(),
    safeText + wrongText,
    safeText.padEnd(wrongText.length, wrongText.at(-1)),
    ...[...new Set(wrongText)].map((character) => `${safeText}${character}`),
  ];
  const faults = describeFaults(validate(schema, wrong)).join();
  const candidates: Scalar[] = [safeId, ...(typeof wrong === "string" ? texts : numbers)];
  return candidates.filter((one) => describeFaults(validate(schema, one)).join() === faults);
}
