import { memoizeText } from "./collections.ts";
import { isContainer, type JsonObject, own } from "./values.ts";

export function childPointer(pointer: string, key: string | number): string {
  const needsEscapes = typeof key === "string" && (key.includes("/") || key.includes("~"));
  const step = needsEscapes ? key.replaceAll("~", "~0").replaceAll("/", "~1") : key;
  return `${pointer}/${step}`;
}

/** The keys of a JSON pointer. Whatever stands before the first slash, such as `#`, is not one. */
export const pointerSteps = memoizeText((pointer: string): readonly string[] => {
  const steps = pointer.split("/").slice(1);
  return pointer.includes("~") ? steps.map(unescapeStep) : steps;
});

/** What stands under these keys of a value, if anything does. */
export function valueUnder(value: unknown, steps: readonly string[]): unknown {
  return steps.reduce(
    (node, step) => (isContainer(node) ? own(node as JsonObject, step) : undefined),
    value,
  );
}

function unescapeStep(step: string): string {
  return step.includes("~") ? step.replaceAll("~1", "/").replaceAll("~0", "~") : step;
}

/** Percent-decodes, and leaves text alone that is not well encoded. */
export function percentDecode(text: string): string {
  try {
    return text.includes("%") ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}
