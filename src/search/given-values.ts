import type { TestGenerationSettings } from "../config/generation-settings.ts";
import { getOrPut, memoize } from "../data/collections.ts";
import { pointerSteps } from "../data/pointer.ts";
import type { Operation, Parameter } from "../spec/document.ts";
import { selectForOperation } from "../spec/operation-names.ts";
import { parameterKey } from "../spec/read-parameters.ts";
import type { ValueOverrides } from "../spec/schema.ts";
import type { OperationContext } from "./operation-context.ts";

const givesNoValues = memoize(
  ({ validValues }: TestGenerationSettings) => Object.keys(validValues).length === 0,
);

/**
 * The `validValues` for one operation. Its own values beat those that are given for all operations.
 * A parameter cannot carry `null`, so there it only takes back a value for all operations.
 */
export function givenValues(
  settings: TestGenerationSettings,
  operation: Operation,
): Record<string, unknown> {
  const { validValues } = settings;
  if (givesNoValues(settings)) {
    return validValues;
  }
  const given = Object.entries(selectForOperation(validValues, operation));
  return Object.fromEntries(given.filter(([key, value]) => value !== null || key.startsWith("/")));
}

export function givenValue(
  parameter: Parameter,
  { settings, operation }: OperationContext,
): unknown {
  if (givesNoValues(settings)) {
    return undefined;
  }
  const given = Object.entries(givenValues(settings, operation));
  return given.findLast(
    ([name]) => parameterKey({ in: parameter.in, name }) === parameterKey(parameter),
  )?.[1];
}

const overridesByOperation = memoize(
  (_: Operation) => new WeakMap<TestGenerationSettings, ValueOverrides>(),
);

/**
 * The given values for the body, as a tree. An operation always gets the same tree, so work on it
 * is remembered.
 */
export function findBodyOverrides({
  settings,
  operation,
}: OperationContext): ValueOverrides | undefined {
  if (givesNoValues(settings)) {
    return undefined;
  }
  const root = getOrPut(overridesByOperation(operation), settings, () =>
    buildOverrides(givenValues(settings, operation)),
  );
  return root.below.size === 0 ? undefined : root;
}

function buildOverrides(given: Record<string, unknown>): ValueOverrides {
  const root: ValueOverrides = { below: new Map() };
  for (const [pointer, value] of Object.entries(given)) {
    if (!pointer.startsWith("/")) {
      continue;
    }
    let node = root;
    for (const step of pointerSteps(pointer)) {
      node = getOrPut(node.below, step, (): ValueOverrides => ({ below: new Map() }));
    }
    node.value = value;
  }
  return root;
}
