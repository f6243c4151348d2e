import { isObject } from "../data/values.ts";
import { Node } from "./node.ts";
import type { ReadContext } from "./read-context.ts";
import type { WrittenOperation } from "./version-adapter.ts";

const METHOD = /^(get|put|post|delete|options|head|patch|trace|query)$/i;
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const PATH_ITEM_KEY = /^(\$ref|summary|description|servers|parameters|additionalOperations|x-.*)$/;

export interface PathOperation extends WrittenOperation {
  /** In upper case. */
  readonly method: string;
  readonly path: string;
}

/** Every operation under `paths`, in the order written. */
export function listOperations(context: ReadContext): PathOperation[] {
  const { root, references, warn } = context;
  const paths = references.part(root, "paths");
  if (paths.exists && !isObject(paths.value)) {
    warn('"paths" must be a map, and is ignored.', paths.pointer);
  }
  const pathEntries = paths.entries().filter(([path]) => !path.startsWith("x-"));
  return pathEntries.flatMap(([path, written]) => readPathItem(path, written, context));
}

function readPathItem(path: string, written: Node, context: ReadContext): PathOperation[] {
  const { references, warn } = context;
  const item = mergeReferenceSiblings(references.follow(written), written);
  if (item.exists && !isObject(item.value)) {
    warn("A path item must be a map, and is ignored.", item.pointer);
  }
  return listMethods(item, context).map(([method, operation]) => ({
    method: method.toUpperCase(),
    path,
    item,
    operation: mergeReferenceSiblings(references.follow(operation), operation),
  }));
}

function listMethods(item: Node, { warn }: ReadContext): [string, Node][] {
  const found: [string, Node][] = [];
  for (const key of item.keys()) {
    if (METHOD.test(key)) {
      found.push([key, item.child(key)]);
    } else if (!PATH_ITEM_KEY.test(key)) {
      warn(`"${key}" is not a method, and is ignored.`, item.child(key).pointer);
    }
  }
  for (const [key, operation] of item.child("additionalOperations").entries()) {
    if (TOKEN.test(key)) {
      found.push([key, operation]);
    } else {
      warn(`"${key}" is not a method, and is ignored.`, operation.pointer);
    }
  }
  return found;
}

/** What a reference leads to, together with the keys that stand beside the `$ref`. */
function mergeReferenceSiblings(target: Node, written: Node): Node {
  if (target === written || written.keys().length === 1) {
    return target;
  }
  const own = written.entries().filter(([key]) => key !== "$ref");
  const entries = [...target.entries(), ...own].map(([key, node]) => {
    const isPlainValue = key.startsWith("x-") || typeof node.value !== "object";
    return [key, isPlainValue ? node.value : node];
  });
  return new Node(Object.fromEntries(entries), written.pointer);
}
