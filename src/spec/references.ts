import { getOrPut } from "../data/collections.ts";
import { percentDecode, pointerSteps } from "../data/pointer.ts";
import { isRemote, resolveAddress } from "./files/address.ts";
import type { SchemaResource, Surroundings } from "./files/resources.ts";
import type { FileSet, SourceFile } from "./files/source-file.ts";
import { Node } from "./node.ts";

/** A `$ref` that leads nowhere. */
export class UnresolvedReferenceError extends Error {
  override readonly name = "UnresolvedReferenceError";
}

/** A node, or what is wrong with the reference. */
type Found = Node | string;
interface BrokenLink {
  readonly reference: string;
  readonly at: Node;
  readonly fault: string;
}
type AliasTest = (node: Node) => boolean;

const NOWHERE = "leads nowhere";
const LOOP = "leads back to itself";
/**
 * How many references a pointer may pass through on its way, as with `schemas: {$ref: index.yaml}`.
 */
const MOST_DETOURS = 8;

const anyReference: AliasTest = () => true;

export class References {
  private readonly targets = new Map<SourceFile | SchemaResource, Map<string, Node>>();
  private readonly ends = new Map<AliasTest, Map<unknown, Node | BrokenLink>>();

  constructor(private readonly files: FileSet) {}

  /** What `reference`, written at `from`, points to. */
  target(reference: string, from: Node): Node {
    const found = this.find(reference, from);
    if (typeof found === "string") {
      throw this.unresolved({ reference, at: from, fault: found });
    }
    return found;
  }

  /** Like `target`, but it returns the reason for a failure, and does not throw. */
  find(reference: string, from: Node, detours: number = MOST_DETOURS): Found {
    const file = this.files.findFileByPointer(from.pointer);
    const scope = file.content.mayHaveIds
      ? file.resources().around(from.value).resource
      : undefined;
    const targets = getOrPut(this.targets, scope ?? file, () => new Map<string, Node>());
    const known = targets.get(reference);
    if (known) {
      return known;
    }
    const found = this.resolve(reference.trim(), file, scope, detours);
    if (typeof found !== "string") {
      targets.set(reference, found);
    }
    return found;
  }

  /**
   * The resource and the draft of a node. A file that names neither has none, which saves a walk
   * over it.
   */
  findSurroundings(node: Node): Surroundings | undefined {
    const file = this.files.findFileByPointer(node.pointer);
    return file.content.mayHaveIds ? file.resources().around(node.value) : undefined;
  }

  /**
   * The end of a chain of references. `isAlias` can stop it early, at a node that says more than
   * its `$ref`.
   */
  follow(start: Node, isAlias: AliasTest = anyReference): Node {
    const reference = start.get("$ref");
    if (typeof reference !== "string" || !isAlias(start)) {
      return start;
    }
    const first = this.target(reference, start);
    const end = typeof first.get("$ref") === "string" ? this.endOfChain(first, isAlias) : first;
    if (end instanceof Node) {
      return end;
    }
    throw this.unresolved(end);
  }

  /**
   * What is wrong with this reference itself. A broken reference further along its chain does not
   * count.
   */
  whyUnresolved(reference: string, from: Node): string | undefined {
    const target = this.find(reference, from);
    if (typeof target === "string") {
      return target;
    }
    const end = this.endOfChain(target, anyReference);
    return !(end instanceof Node) && end.fault === LOOP && end.at.value === from.value
      ? LOOP
      : undefined;
  }

  /** The child under `key`, which may be written elsewhere. */
  part(holder: Node, key: string): Node {
    return this.follow(holder.child(key));
  }

  /** Each link remembers the end, or a long chain would be walked once for every link. */
  private endOfChain(start: Node, isAlias: AliasTest): Node | BrokenLink {
    const ends = getOrPut(this.ends, isAlias, () => new Map<unknown, Node | BrokenLink>());
    const passed = new Set<unknown>();
    let node = start;
    let end = ends.get(node.value);
    while (end === undefined) {
      const reference = node.get("$ref");
      if (typeof reference !== "string" || !isAlias(node)) {
        end = node;
      } else {
        const next = passed.has(node.value) ? LOOP : this.find(reference, node);
        passed.add(node.value);
        if (typeof next !== "string") {
          node = next;
        }
        end =
          typeof next === "string" ? { reference, at: node, fault: next } : ends.get(node.value);
      }
    }
    for (const link of passed) {
      ends.set(link, end);
    }
    return end;
  }

  private resolve(
    reference: string,
    file: SourceFile,
    scope: SchemaResource | undefined,
    detours: number,
  ): Found {
    const [, address = "", fragment = ""] = /^([^#]*)#?(.*)$/s.exec(reference) ?? [];
    if (address !== "") {
      const root = this.rootAt(address, file, scope ?? file.resources().whole);
      return typeof root === "string"
        ? `cannot be followed: ${root}`
        : this.within(root, fragment, detours);
    }
    // Many schemas have an `$id`, and still use `#` to mean the whole file.
    const found =
      scope && scope.root !== file.root ? this.within(scope.root, fragment, detours) : NOWHERE;
    return typeof found === "string" ? this.within(file.root, fragment, detours) : found;
  }

  /**
   * A schema with that `$id`, else the file beside the referring one, else the URL that an `$id`
   * makes of it.
   */
  private rootAt(address: string, file: SourceFile, scope: SchemaResource): Found {
    const [byId, byFile] = [resolveAddress(address, scope.url), resolveAddress(address, file.url)];
    for (const { resources } of [file, this.files.main]) {
      const resource = byId && resources().byUrl.get(byId.href);
      if (resource) {
        return resource.root;
      }
    }
    const opened = byFile ? this.files.open(byFile, file) : "it is neither a path nor a URL";
    if (typeof opened !== "string") {
      return opened.root;
    }
    const isElsewhere =
      byId && byId.href !== byFile?.href && (isRemote(byId) || byId.protocol === "file:");
    const other = isElsewhere ? this.files.open(byId, file) : opened;
    return typeof other === "string" ? opened : other.root;
  }

  private within(root: Node, fragment: string, detours: number): Found {
    if (fragment === "" || fragment === "/") {
      return root.exists ? root : NOWHERE;
    }
    if (!fragment.includes("/")) {
      return this.anchorIn(root, percentDecode(fragment)) ?? NOWHERE;
    }
    let node = root;
    for (const step of pointerSteps(
      percentDecode(fragment.startsWith("/") ? fragment : `/${fragment}`),
    )) {
      const holder = this.findHolder(node, step, detours);
      if (typeof holder === "string") {
        return holder;
      }
      node = holder.child(step);
    }
    return node.exists ? node : NOWHERE;
  }

  /** Where a map lacks the key but has a `$ref`, the pointer goes on in what that refers to. */
  private findHolder(start: Node, key: string, detours: number): Found {
    let node = start;
    for (let left = detours; node.get(key) === undefined; left--) {
      const reference = node.get("$ref");
      if (typeof reference !== "string") {
        break;
      }
      const detour = left > 0 ? this.find(reference, node, left - 1) : LOOP;
      if (typeof detour === "string") {
        return detour;
      }
      node = detour;
    }
    return node;
  }

  private anchorIn(root: Node, name: string): Node | undefined {
    const resource = this.files.findFileByPointer(root.pointer).resources().byRoot.get(root);
    const found = resource?.anchors.get(name) ?? root.child(name);
    return found.exists ? found : undefined;
  }

  private unresolved({ reference, at, fault }: BrokenLink): UnresolvedReferenceError {
    const place = this.files.describePlace(at.pointer);
    return new UnresolvedReferenceError(`The reference "${reference}" ${fault} (${place})`);
  }
}

/** What `read` gives, or nothing if it comes to a reference that leads nowhere. */
export function unlessUnresolved<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof UnresolvedReferenceError) {
      return undefined;
    }
    throw thrown;
  }
}
