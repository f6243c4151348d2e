import { childPointer } from "../data/pointer.ts";
import { isContainer, type JsonObject, mapValues, own } from "../data/values.ts";
import { Node } from "../spec/node.ts";
import type { Reading } from "../spec/reading.ts";
import { unlessUnresolved } from "../spec/references.ts";

const NOWHERE = "#/components/x-nowhere";

/** A copy of a document in one piece and without bigints, as scalar needs it, with the way back to what was written. */
export class Bundle {
  readonly content: JsonObject;
  /** For each copy of a map or list, where it is now. */
  private readonly paths = new Map<unknown, string>();
  /** The copies that stand in place of a reference. */
  private readonly origins = new Map<unknown, Node>();
  private readonly open = new Set<unknown>();

  constructor(private readonly reading: Reading) {
    this.content = this.copy(reading.root, "#") as JsonObject;
  }

  /** The part that was copied to this path. */
  written(steps: readonly string[]): Node {
    let [node, copy]: [Node, unknown] = [this.reading.root, this.content];
    for (const step of steps) {
      copy = isContainer(copy) ? own(copy as JsonObject, step) : undefined;
      node = this.origins.get(copy) ?? node.child(step);
    }
    return node;
  }

  private copy(node: Node, path: string): unknown {
    const { value } = node;
    if (!isContainer(value)) return typeof value === "bigint" ? Number(value) : value;
    if (this.open.has(value)) return referenceTo(this.paths.get(value) ?? "#");
    if (!this.paths.has(value)) this.paths.set(value, path);
    this.open.add(value);
    const copy = Array.isArray(value)
      ? node.items().map((item, index) => this.copy(item, childPointer(path, index)))
      : this.copyMap(node, path);
    this.open.delete(value);
    return copy;
  }

  private copyMap(node: Node, path: string): unknown {
    const copy = mapValues(node.value as JsonObject, (_, key) => this.copy(node.child(key), childPointer(path, key)));
    const { $ref, ...siblings } = copy;
    if (typeof $ref !== "string") return copy;
    const { references } = this.reading;
    const target = references.find($ref, node);
    // Scalar walks a chain anew from each link, so it gets each chain's end, and one end for all that are broken.
    const end = unlessUnresolved(() => references.follow(node));
    if (end === undefined || !(target instanceof Node)) return { ...copy, $ref: NOWHERE };
    if (isInMainFile(target)) {
      const isPlain = isInMainFile(node) && $ref.startsWith("#/") && end === target;
      return isPlain ? copy : { ...copy, ...referenceTo((isInMainFile(end) ? end : target).pointer) };
    }
    const earlier = this.paths.get(target.value);
    if (earlier !== undefined) return { ...copy, ...referenceTo(earlier) };
    const inlined = this.copy(target, path);
    if (!isContainer(inlined)) return inlined;
    if (!this.origins.has(inlined)) this.origins.set(inlined, target);
    // What stands beside a reference is often allowed there and nowhere else, but a path item's methods count.
    return /^#\/paths\/[^/]+$/.test(path) ? Object.assign(inlined, { ...siblings }) : inlined;
  }
}

function isInMainFile(node: Node): boolean {
  return node.pointer.startsWith("#");
}

function referenceTo(pointer: string): JsonObject {
  const encode = (char: string): string => (/\p{Surrogate}/u.test(char) ? "%EF%BF%BD" : encodeURIComponent(char));
  return { $ref: `#${pointer.slice(1).replace(/[^\w/~.-]/gu, encode)}` };
}
