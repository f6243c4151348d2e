import type { TestGenerationSettings } from "../config/generation-settings.ts";
import { getOrPut, memoize } from "../data/collections.ts";
import { pointerSteps } from "../data/pointer.ts";
import { own } from "../data/values.ts";
import { routeName } from "../model/test-case.ts";
import type { Operation, Parameter } from "../spec/document.ts";
import { slotOf } from "../spec/read-parameters.ts";
import type { Pins } from "../spec/schema.ts";
import type { OperationContext } from "./operation-context.ts";

const givesNoValues = memoize(({ validValues }: TestGenerationSettings) => Object.keys(validValues).length === 0);

/** The `validValues` for one operation. Its own values beat those that are given for all operations. */
export function givenValues(settings: TestGenerationSettings, operation: Operation): Record<string, unknown> {
  const { validValues } = settings;
  if (givesNoValues(settings)) return validValues;
  const byRoute = own(validValues, routeName(operation));
  return { ...own(validValues, "*"), ...byRoute, ...own(validValues, operation.name) };
}

export function givenValue(parameter: Parameter, { settings, operation }: OperationContext): unknown {
  if (givesNoValues(settings)) return undefined;
  const given = Object.entries(givenValues(settings, operation));
  return given.findLast(([name]) => slotOf({ in: parameter.in, name }) === slotOf(parameter))?.[1];
}

const pinsByOperation = memoize((_: Operation) => new WeakMap<TestGenerationSettings, Pins>());

/** The given values for the body, as a tree. An operation always gets the same tree, so work on it is remembered. */
export function findBodyPins({ settings, operation }: OperationContext): Pins | undefined {
  if (givesNoValues(settings)) return undefined;
  const root = getOrPut(pinsByOperation(operation), settings, () => buildPins(givenValues(settings, operation)));
  return root.below.size === 0 ? undefined : root;
}

function buildPins(given: Record<string, unknown>): Pins {
  const root: Pins = { below: new Map() };
  for (const [pointer, value] of Object.entries(given)) {
    if (!pointer.startsWith("/")) continue;
    let pins = root;
    for (const step of pointerSteps(pointer)) {
      pins = getOrPut(pins.below, step, (): Pins => ({ below: new Map() }));
    }
    pins.value = value;
  }
  return root;
}
