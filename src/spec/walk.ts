import { isContainer } from "../data/values.ts";
import type { Node } from "./node.ts";

const DATA_KEYS = new Set([
  "example",
  "default",
  "enum",
  "const",
  "value",
  "dataValue",
  "x-example",
  "x-examples",
]);

/** The keys of these maps are names, so `default` or `example` there is no keyword. */
const MAPS_OF_NAMES = new Set([
  "properties",
  "patternProperties",
  "dependentSchemas",
  "dependencies",
  "definitions",
  "$defs",
  "schemas",
  "responses",
  "parameters",
  "requestBodies",
  "headers",
  "examples",
  "securitySchemes",
]);

/** Whether what stands under `key` is the user's data, in which `$ref` and `$id` mean nothing. */
function isData(key: string, value: unknown): boolean {
  return DATA_KEYS.has(key) || (key === "examples" && Array.isArray(value));
}

/**
 * Visits each map below `root` once, but none inside an example. What `visit` returns for a map is
 * passed as `outer` to the maps inside it.
 */
export function walkMaps<T>(root: Node, outermost: T, visit: (node: Node, outer: T) => T): void {
  const seen = new Set<unknown>();
  const pending = [{ node: root, outer: outermost, hasNames: false }];
  for (const { node, outer, hasNames } of pending) {
    if (!isContainer(node.value) || seen.has(node.value)) {
      continue;
    }
    seen.add(node.value);
    const inner = Array.isArray(node.value) ? outer : visit(node, outer);
    for (const [key, value] of Object.entries(node.value)) {
      if (!isContainer(value) || (!hasNames && isData(key, value))) {
        continue;
      }
      pending.push({
        node: node.child(key),
        outer: inner,
        hasNames: !hasNames && MAPS_OF_NAMES.has(key),
      });
    }
  }
}
