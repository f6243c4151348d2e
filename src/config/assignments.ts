import { isObject, type JsonObject, own, setOwn } from "../data/values.ts";
import { UsageError } from "../model/errors.ts";

const METHOD = /^(\*|get|put|post|delete|options|head|patch|trace|query)$/i;

/** Reads the `k=v` values of a repeated flag: dots nest, `\.` is a dot, and `k[]=v` appends. */
export function parseAssignments(assignments: readonly string[], flagName: string): JsonObject {
  const root: JsonObject = {};
  for (const assignment of assignments) {
    const [, key, appends, value] = /^([^=]+?)(\[\])?=(.*)$/s.exec(assignment) ?? [];
    if (key === undefined) {
      throw new UsageError(`${flagName} takes key=value, not "${assignment}".`);
    }
    const steps = splitKey(key);
    const last = steps.pop() ?? key;
    let parent = root;
    for (const step of steps) {
      parent = getOrCreateMap(parent, step, `${flagName} ${key}`);
    }
    const earlier = own(parent, last) ?? [];
    setOwn(parent, last, appends ? [earlier, value].flat() : value);
  }
  return root;
}

function getOrCreateMap(node: JsonObject, step: string, where: string): JsonObject {
  const child = own(node, step) ?? {};
  if (!isObject(child)) {
    throw new UsageError(`${where}: "${step}" already has a value, so it cannot hold keys.`);
  }
  setOwn(node, step, child);
  return child;
}

/**
 * Splits a key at its dots, but for those inside a path such as `/v1.0/users`, or inside a name in
 * `validValues`.
 */
function splitKey(key: string): string[] {
  const steps = key.split(/(?<!\\)\./).map((step) => step.replaceAll("\\.", "."));
  const [setting] = steps;
  if (setting === "validValues" && steps.length > 3) {
    return rejoin(steps, 2, steps.length);
  }
  const pathStart = steps.findIndex((step) => step.startsWith("/"));
  if (pathStart < 0) {
    return steps;
  }
  const endsWithMethod = setting === "ignoreTestCases" && METHOD.test(steps.at(-1) ?? "");
  return rejoin(steps, pathStart, endsWithMethod ? steps.length - 1 : steps.length);
}

/** Makes one step of those from `start` up to `end`. */
function rejoin(steps: readonly string[], start: number, end: number): string[] {
  return [...steps.slice(0, start), steps.slice(start, end).join("."), ...steps.slice(end)];
}
