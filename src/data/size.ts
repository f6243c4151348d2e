import { memoize } from "./collections.ts";
import { isContainer } from "./values.ts";

const containerSize = memoize((container: object): number => {
  let size = 2;
  if (Array.isArray(container)) for (const item of container) size += sizeOf(item) + 1;
  else for (const [key, item] of Object.entries(container)) size += key.length + sizeOf(item) + 4;
  return size;
});

/** About the length of a value as JSON. A part that stands in it many times is measured once. */
export function sizeOf(value: unknown): number {
  if (isContainer(value)) return containerSize(value);
  return typeof value === "string" ? value.length + 2 : 4;
}
