import { childPointer, pointerSteps } from "../../../data/pointer.ts";
import { isContainer } from "../../../data/values.ts";
import { ENVELOPE_KEY, readField, readRecords } from "../../../resources/records.ts";
import { toNoun } from "../../../resources/words.ts";

const DEEPEST_RECORD = 4;

const isWrapper = (step: string, noun: string): boolean =>
  ENVELOPE_KEY.test(step) || step === "attributes" || toNoun(step) === noun;

/** The steps of a pointer into a request's body, without the envelopes around the item. */
export function unwrapKey(key: string, noun: string): readonly string[] {
  const steps = pointerSteps(key);
  return steps.slice(
    steps.findIndex((step, i) => i === steps.length - 1 || !isWrapper(step, noun)),
  );
}

/** The places where an answer about one item may show what a write has at `key`, best first. */
export function listShownPlaces(answer: unknown, noun: string, key: string): string[] {
  const [record] = readRecords(answer, noun);
  const start = findPointer(answer, (value) => value === record) ?? "";
  const steps = pointerSteps(key);
  const wrappers = steps.length - unwrapKey(key, noun).length;
  const inRecord = Array.from({ length: wrappers + 1 }, (_, skipped) =>
    steps.slice(skipped).reduce(childPointer, start),
  );
  return [...inRecord, `${start}/attributes${key}`, key];
}

export function readShownValue(answer: unknown, noun: string, key: string): unknown {
  return listShownPlaces(answer, noun, key)
    .map((pointer) => readField(answer, pointer))
    .find((value) => value !== undefined);
}

/** The shallowest place in an answer that has such a value. */
export function findPointer(
  answer: unknown,
  isWanted: (value: unknown, pointer: string) => boolean,
): string | undefined {
  const queue: [string, unknown][] = [["", answer]];
  for (const [pointer, value] of queue) {
    if (isWanted(value, pointer)) {
      return pointer;
    }
    const mayEnter = isContainer(value) && pointerSteps(pointer).length < DEEPEST_RECORD;
    for (const [key, member] of mayEnter ? Object.entries(value) : []) {
      queue.push([childPointer(pointer, key), member]);
    }
  }
  return undefined;
}
