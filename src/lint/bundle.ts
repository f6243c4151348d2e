import { lazy } from "../data/collections.ts";
import { childPointer } from "../data/pointer.ts";
import { isContainer, type JsonObject, mapValues, own, without } from "../data/values.ts";
import { Node } from "../spec/node.ts";
import type { ReadContext } from "../spec/read-context.ts";
import { unlessUnresolved } from "../spec/references.ts";

const NOWHERE = "#/components/x-nowhere";

/**
 * Scalar's validator needs a document in one file and without bigints. This makes such a copy, and
 * finds the way back from a place in the copy to what the user wrote.
 */
export class Bundle {
  /** For each map or list of the document, the path of its first copy. */
  private readonly copyPaths = new Map<unknown, string>();
  /** For each copy that stands in place of a reference, the part that the reference led to. */
  private readonly origins = new Map<unknown, Node>();
  private readonly beingCopied = new Set<unknown>();
  private readonly copyRoot = lazy(() => this.copy(this.context.root, "#") as JsonObject);

  constructor(private readonly context: ReadContext) {}

  get content(): JsonObject {
    return this.copyRoot();
  }

  /** The part of the document that was copied to this path. */
  findOriginal(steps: readonly string[]): Node {
    let node = this.context.root;
    let copy: unknown = this.content;
    for (const step of steps) {
      copy = isContainer(copy) ? own(copy as JsonObject, step) : undefined;
      node = this.origins.get(copy) ?? node.child(step);
    }
    return node;
  }

  private copy(node: Node, path: string): unknown {
    const { value } = node;
    if (!isContainer(value)) {
      return typeof value === "bigint" ? Number(value) : value;
    }
    if (this.beingCopied.has(value)) {
      return buildReference(this.copyPaths.get(value) ?? "#");
    }
    if (!this.copyPaths.has(value)) {
      this.copyPaths.set(value, path);
    }
    this.beingCopied.add(value);
    const copy = Array.isArray(value)
      ? node.items().map((item, index) => this.copy(item, childPointer(path, index)))
      : this.copyMap(node, path);
    this.beingCopied.delete(value);
    return copy;
  }

  private copyMap(node: Node, path: string): unknown {
    const copy = mapValues(node.value as JsonObject, (_, key) =>
      this.copy(node.child(key), childPointer(path, key)),
    );
    const { $ref } = copy;
    if (typeof $ref !== "string") {
      return copy;
    }
    const { references } = this.context;
    const target = references.find($ref, node);
    // Scalar walks a chain of references anew from each link, so each link is pointed at the end of
    // its chain.
    const end = unlessUnresolved(() => references.follow(node));
    if (end === undefined || !(target instanceof Node)) {
      return { ...copy, $ref: NOWHERE };
    }
    if (!isInMainFile(target)) {
      return this.inline(target, copy, path);
    }
    const isAlreadyDirect = isInMainFile(node) && $ref.startsWith("#/") && end === target;
    if (isAlreadyDirect) {
      return copy;
    }
    const { pointer } = isInMainFile(end) ? end : target;
    return { ...copy, ...buildReference(pointer) };
  }

  /**
   * Copies a part of another file to the place of the first reference to it. Later references lead
   * there.
   */
  private inline(target: Node, reference: JsonObject, path: string): unknown {
    const earlierPath = this.copyPaths.get(target.value);
    if (earlierPath !== undefined) {
      return { ...reference, ...buildReference(earlierPath) };
    }
    const inlined = this.copy(target, path);
    if (!isContainer(inlined)) {
      return inlined;
    }
    if (!this.origins.has(inlined)) {
      this.origins.set(inlined, target);
    }
    // Keys beside a `$ref` are often allowed only there, so they are dropped. Those of a path item
    // are its methods.
    const isPathItem = /^#\/paths\/[^/]+$/.test(path);
    return isPathItem ? Object.assign(inlined, without(reference, "$ref")) : inlined;
  }
}

function isInMainFile(node: Node): boolean {
  return node.pointer.startsWith("#");
}

function buildReference(pointer: string): JsonObject {
  const encode = (char: string): string =>
    /\p{Surrogate}/u.test(char) ? "%EF%BF%BD" : encodeURIComponent(char);
  return { $ref: `#${pointer.slice(1).replace(/[^\w/~.-]/gu, encode)}` };
}
