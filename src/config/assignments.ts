import { isObject, type JsonObject, own, setOwn } from "../data/values.ts";
import { UsageError } from "../model/errors.ts";

const METHOD = /^(\*|get|put|post|delete|options|head|patch|trace|query)$/i;

/** Reads the `k=v` values of a repeated flag: dots nest, `\.` is a dot, and `k[]=v` appends. */
export function parseAssignments(assignments: readonly string[], flagName: string): JsonObject {
  const root: JsonObject = {};
  for (const assignment of assignments) {
    const [, key, appends, value] = /^([^=]+?)(\[\])?=(.*)$/s.exec(assignment) ?? [];
    if (key === undefined) throw new UsageError(`${flagName} takes key=value, not "${assignment}".`);
    const steps = splitKey(key);
    const last = steps.pop() ?? key;
    const parent = steps.reduce((node, step) => childMap(node, step, `${flagName} ${key}`), root);
    const earlier = own(parent, last) ?? [];
    setOwn(parent, last, appends ? [earlier, value].flat() : value);
  }
  return root;
}

function childMap(node: JsonObject, step: string, where: string): JsonObject {
  const child = own(node, step) ?? {};
  if (!isObject(child)) throw new UsageError(`${where}: "${step}" already has a value, so it cannot hold keys.`);
  setOwn(node, step, child);
  return child;
}

/** A path keeps its own dots, as in `/v1.0/users`, and only a method can follow it. So does a key of `validValues`. */
function splitKey(key: string): string[] {
  const steps = key.split(/(?<!\\)\./).map((step) => step.replaceAll("\\.", "."));
  if (steps[0] === "validValues" && steps.length > 3) return [...steps.slice(0, 2), steps.slice(2).join(".")];
  const start = steps.findIndex((step) => step.startsWith("/"));
  if (start < 0) return steps;
  const end = steps[0] === "ignoreTestCases" && METHOD.test(steps.at(-1) ?? "") ? steps.length - 1 : steps.length;
  return [...steps.slice(0, start), steps.slice(start, end).join("."), ...steps.slice(end)];
}
