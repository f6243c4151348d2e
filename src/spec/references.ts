import { percentDecode, pointerSteps } from "../data/pointer.ts";
import { Node } from "./node.ts";

/** A `$ref` that leads nowhere. */
export class UnresolvedReferenceError extends Error {
  override readonly name = "UnresolvedReferenceError";
}

export class References {
  private readonly targets = new Map<string, Node>();

  constructor(
    private readonly root: Node,
    private readonly describePlace: (pointer: string) => string,
  ) {}

  /** What `reference`, written at `from`, points to. */
  target(reference: string, from: Node): Node {
    let target = this.targets.get(reference);
    if (target === undefined) {
      const isLocal = reference === "#" || reference.startsWith("#/");
      const steps = pointerSteps(percentDecode(reference));
      target = isLocal ? steps.reduce((node, step) => node.child(step), this.root) : new Node(undefined, reference);
      this.targets.set(reference, target);
    }
    if (!target.exists) throw this.unresolved(from, `The reference "${reference}" leads nowhere`);
    return target;
  }

  /** The end of a chain of references. `isAlias` can stop it early, at a node that says more than its `$ref`. */
  follow(start: Node, isAlias: (node: Node) => boolean = () => true): Node {
    let passed: Set<unknown> | undefined;
    let node = start;
    for (let ref = node.get("$ref"); typeof ref === "string" && isAlias(node); ref = node.get("$ref")) {
      passed ??= new Set();
      if (passed.has(node.value)) throw this.unresolved(node, `The reference "${ref}" leads back to itself`);
      passed.add(node.value);
      node = this.target(ref, node);
    }
    return node;
  }

  private unresolved(at: Node, cause: string): UnresolvedReferenceError {
    return new UnresolvedReferenceError(`${cause} (${this.describePlace(at.pointer)})`);
  }
}
