import { isContainer, type JsonObject } from "./values.ts";

/** It is quicker to measure a smaller part again than to look it up. */
const WORTH_REMEMBERING = 500;
const largeSizes = new WeakMap<object, number>();

/**
 * About the length of a value as JSON. A large part that stands in it many times is measured once.
 */
export function estimateSize(value: unknown): number {
  if (!isContainer(value)) {
    return typeof value === "string" ? value.length + 2 : 4;
  }
  const known = largeSizes.get(value);
  if (known !== undefined) {
    return known;
  }
  let size = 2;
  if (Array.isArray(value)) {
    for (const item of value) {
      size += estimateSize(item) + 1;
    }
  } else {
    for (const key of Object.keys(value)) {
      size += key.length + estimateSize((value as JsonObject)[key]) + 4;
    }
  }
  if (size >= WORTH_REMEMBERING) {
    largeSizes.set(value, size);
  }
  return size;
}
