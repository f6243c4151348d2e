import { isContainer, isObject, mapValues, own, sameValue } from "../../data/values.ts";

/**
 * A value that came as text, which servers can read in several ways. The first reading is the text
 * itself.
 */
export class WireText {
  constructor(readonly readings: readonly unknown[]) {}
}

/** The value with each text taken as it stands. */
export function literally(value: unknown): unknown {
  if (value instanceof WireText) {
    return literally(value.readings[0]);
  }
  if (Array.isArray(value)) {
    return value.map(literally);
  }
  return isObject(value) ? mapValues(value, literally) : value;
}

/** Whether some reading of `value` equals `wanted`. */
export function canEqual(value: unknown, wanted: unknown): boolean {
  if (!isContainer(value)) {
    return sameValue(value, wanted);
  }
  if (value instanceof WireText) {
    return value.readings.some((reading) => canEqual(reading, wanted));
  }
  if (!isContainer(wanted) || Array.isArray(value) !== Array.isArray(wanted)) {
    return false;
  }
  const entries = Object.entries(value);
  const others = wanted as Record<string, unknown>;
  return (
    entries.length === Object.keys(others).length &&
    entries.every(([key, item]) => canEqual(item, own(others, key)))
  );
}
