import { percentDecode } from "../data/pointer.ts";
import { RECURSIVE_ANCHOR, type SchemaResource } from "./files/resources.ts";
import type { Node } from "./node.ts";
import { UnresolvedReferenceError } from "./references.ts";
import type { Schema } from "./schema.ts";

/** Anchors can be combined in exponentially many ways, and each way reads its schemas anew. */
const MOST_SCOPES = 500;

/**
 * What the dynamic anchors stand for, given the resources that were passed on the way to a schema.
 * A generic schema is read once for each scope, so nothing after the reader has to know of
 * `$dynamicRef`.
 */
export class DynamicScope {
  /** The schemas that were read in this scope, by the map that they are written as. */
  readonly schemas = new Map<unknown, Schema>();

  constructor(
    private readonly anchors: ReadonlyMap<string, Node> = new Map(),
    private readonly scopesByAnchors = new Map<string, DynamicScope>(),
  ) {}

  /**
   * The scope inside a schema of this resource. An anchor that was bound further out stays as it
   * is.
   */
  enter(schema: Node, resource: SchemaResource | undefined): DynamicScope {
    if (resource === undefined || resource.dynamicAnchors.size === 0) {
      return this;
    }
    const added: [string, Node][] = [];
    for (const [name, candidates] of resource.dynamicAnchors) {
      const anchor = this.anchors.has(name) ? undefined : chooseAnchor(candidates, schema);
      if (anchor) {
        added.push([name, anchor]);
      }
    }
    return added.length === 0 ? this : this.findScope(new Map([...this.anchors, ...added]), schema);
  }

  /**
   * A `$dynamicRef` is an ordinary reference unless it names the dynamic anchor of its first
   * target.
   */
  resolveDynamic(reference: string, firstTarget: Node): Node {
    const name = percentDecode(reference.split("#")[1] ?? "");
    const isDynamic = firstTarget.text("$dynamicAnchor") === name;
    return (isDynamic ? this.anchors.get(name) : undefined) ?? firstTarget;
  }

  /**
   * Without an `$id`, the `#` of a `$recursiveRef` is the whole document, which cannot have been
   * meant.
   */
  resolveRecursive(firstTarget: Node): Node {
    const isDynamic =
      firstTarget.get("$recursiveAnchor") === true || firstTarget.get("openapi") !== undefined;
    return (isDynamic ? this.anchors.get(RECURSIVE_ANCHOR) : undefined) ?? firstTarget;
  }

  private findScope(anchors: ReadonlyMap<string, Node>, at: Node): DynamicScope {
    const bindings = [...anchors].map(([name, { pointer }]) => `${name} ${pointer}`);
    const key = bindings.sort().join("\n");
    const known = this.scopesByAnchors.get(key);
    if (known) {
      return known;
    }
    if (this.scopesByAnchors.size >= MOST_SCOPES) {
      throw new UnresolvedReferenceError(
        `Dynamic anchors are combined in more than ${MOST_SCOPES} ways (${at.pointer})`,
      );
    }
    const scope = new DynamicScope(anchors, this.scopesByAnchors);
    this.scopesByAnchors.set(key, scope);
    return scope;
  }
}

/**
 * Where one resource repeats a name, each schema means the anchor that it has itself or among its
 * `$defs`.
 */
function chooseAnchor(candidates: readonly Node[], schema: Node): Node | undefined {
  if (candidates.length === 1) {
    return candidates[0];
  }
  return candidates.find(
    ({ pointer }) => pointer === schema.pointer || pointer.startsWith(`${schema.pointer}/$defs/`),
  );
}
