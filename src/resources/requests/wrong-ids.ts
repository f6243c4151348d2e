import { isValid, validate } from "../../schema/validation/validate.ts";
import type { Schema } from "../../spec/schema.ts";
import { isScalar, type Scalar } from "../entities.ts";
import { toPlainSchema } from "../plain-schema.ts";
import { describeFaults } from "./rebase.ts";

const FAR_FROM_ANY_ID = 1_999_999_999;
const LARGEST_LIKELY_ID = 1_000_000;

/**
 * Whether a lax server could take a wrong value for an id that exists, as many take `1.5` for `1`.
 */
export function couldNameAnItem(wrong: unknown, schema: Schema): boolean {
  if (!isScalar(wrong)) {
    return false;
  }
  const text = String(wrong);
  if (/^\d+$/.test(text) && Number(text) < LARGEST_LIKELY_ID) {
    return true;
  }
  const leading = Number.parseInt(text, 10);
  const { maxLength } = toPlainSchema(schema);
  const readings = [
    ...(Math.abs(leading) < LARGEST_LIKELY_ID ? [leading, String(leading)] : []),
    text.trim(),
    text.toLowerCase(),
    text.toUpperCase(),
    text.replace(/[^\p{L}\d]/gu, ""),
    ...(maxLength !== undefined && maxLength < 12 ? [text.slice(0, maxLength)] : []),
  ];
  return readings.some((reading) => reading !== "" && isValid(schema, reading));
}

/**
 * A value with the same faults that a lax server can take only for `safeId`, or for no id at all.
 */
export function rebuildWrongId(wrong: unknown, safeId: Scalar, schema: Schema): Scalar | undefined {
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
  const candidates: Scalar[] = typeof wrong === "string" ? texts : numbers;
  return candidates.find(
    (candidate) => describeFaults(validate(schema, candidate)).join() === faults,
  );
}
