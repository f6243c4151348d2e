import { getOrPut } from "../data/collections.ts";
import { isObject } from "../data/values.ts";
import type { Warn } from "../model/report.ts";
import { type Dialect, hasKeyword, ignoresRefSiblings } from "./drafts.ts";
import { DynamicScope } from "./dynamic-scope.ts";
import type { InlineParts } from "./inline-parts.ts";
import type { Node } from "./node.ts";
import { readDiscriminator } from "./read-discriminator.ts";
import { type References, UnresolvedReferenceError } from "./references.ts";
import type { SchemaDraft } from "./schema.ts";
import { ANY, type Schema } from "./schema.ts";
import { isKeyword, type KeywordContext, readKeyword } from "./schema-keywords.ts";
import { openAdvisory, readDependencies, readTuple } from "./schema-older-keywords.ts";
import { mendSchema } from "./sloppy-schemas.ts";
import { unifyDialect } from "./unify-dialect.ts";

/**
 * Older dialects ignore what stands beside `$ref`. These are read all the same: they only make us
 * more careful.
 */
const CAREFUL_REF_SIBLINGS = /^(nullable|readOnly|writeOnly|example|x-.*)$/;

/** Keywords that the reader takes apart itself, as the internal dialect has no place for them. */
const REWRITTEN = new Set(["dependencies", "$dynamicRef", "$recursiveRef"]);

/** A schema that others may already refer to, and whose keywords are still to be read. */
interface Unfilled {
  readonly draft: SchemaDraft;
  readonly node: Node;
  readonly scope: DynamicScope;
}

/**
 * Turns schemas as written into the internal dialect. Each is read once, so cycles in the document
 * stay cycles.
 */
export class SchemaReader {
  private readonly outermostScope = new DynamicScope();
  private readonly unfilled: Unfilled[] = [];
  private readonly contexts = new Map<DynamicScope, KeywordContext>();

  /**
   * Whether a node with a `$ref` says nothing else. One that brings dynamic anchors along changes
   * its target.
   */
  private readonly isAlias = (node: Node): boolean => {
    const dialect = this.findDialect(node);
    return !node.keys().some((key) => countsBesideRef(key, dialect)) && !this.bindsAnchors(node);
  };

  constructor(
    private readonly references: References,
    private readonly defaultDialect: Dialect,
    private readonly warn: Warn,
    private readonly inlineParts?: InlineParts,
  ) {}

  read(written: Node): Schema {
    const schema = this.reserve(written, this.outermostScope);
    // A work list, not recursion: chains of references run deeper than the stack.
    for (let next = this.unfilled.pop(); next; next = this.unfilled.pop()) {
      const unfilled = next;
      const filled = orUnresolved(unfilled.node, () => this.fill(unfilled));
      Object.assign(unfilled.draft, filled);
    }
    return schema;
  }

  private reserve(written: Node, outerScope: DynamicScope): Schema {
    return orUnresolved(written, () => {
      const node = this.references.follow(written, this.isAlias);
      if (!isObject(node.value)) {
        return this.readNonObject(node);
      }
      const scope = this.enter(
        node,
        written === node ? outerScope : this.enter(written, outerScope),
      );
      const known = scope.schemas.get(node.value);
      if (known || node !== written) {
        this.inlineParts?.markAsShared(known?.$pointer ?? node.pointer);
      }
      if (known) {
        return known;
      }
      const draft = { $pointer: node.pointer };
      scope.schemas.set(node.value, draft);
      this.inlineParts?.add(node.pointer, scope.schemas, node.value);
      this.unfilled.push({ draft, node, scope });
      return draft;
    });
  }

  private reserveTarget(target: Node, scope: DynamicScope): Schema {
    this.inlineParts?.markAsShared(target.pointer);
    return this.reserve(target, scope);
  }

  private readNonObject(node: Node): Schema {
    if (node.value === false) {
      return { $pointer: node.pointer, not: ANY };
    }
    if (node.exists && node.value !== true) {
      this.warn("This is not a schema, so it allows any value.", node.pointer);
    }
    return ANY;
  }

  private enter(node: Node, scope: DynamicScope): DynamicScope {
    return scope.enter(node, this.references.findSurroundings(node)?.resource);
  }

  private bindsAnchors(node: Node): boolean {
    const resource = this.references.findSurroundings(node)?.resource;
    if (resource === undefined || resource.dynamicAnchors.size === 0) {
      return false;
    }
    return node.keys().length > 1 || resource.root.get("openapi") === undefined;
  }

  /** Only OpenAPI 3.1 and later let a schema choose its draft. */
  private findDialect(node: Node): Dialect {
    if (this.defaultDialect === "legacy") {
      return "legacy";
    }
    return this.references.findSurroundings(node)?.draft ?? this.defaultDialect;
  }

  private findContext(scope: DynamicScope): KeywordContext {
    return getOrPut(this.contexts, scope, () => ({
      warn: this.warn,
      schema: (node) => this.reserve(node, scope),
      follow: (node) => this.references.follow(node),
    }));
  }

  private fill(unfilled: Unfilled): Schema {
    const { draft, node, scope } = unfilled;
    const dialect = this.findDialect(node);
    const context = this.findContext(scope);
    const reference = node.get("$ref");
    const hasReference = typeof reference === "string";
    for (const key of node.keys()) {
      if (!hasReference || countsBesideRef(key, dialect)) {
        this.readKey(unfilled, key, dialect, context);
      }
    }
    unifyDialect(draft, node);
    mendSchema(draft, node, dialect === "legacy", this.warn);
    if (node.get("discriminator") !== undefined) {
      draft.discriminator = readDiscriminator(node, context);
    }
    if (hasReference) {
      const target = orUnresolved(node, () =>
        this.reserveTarget(this.references.target(reference, node), scope),
      );
      draft.allOf = [target, ...(draft.allOf ?? [])];
    }
    for (const key of ["$dynamicRef", "$recursiveRef"]) {
      this.readDynamicReference(unfilled, key, dialect);
    }
    return draft;
  }

  private readKey(
    { draft, node }: Unfilled,
    key: string,
    dialect: Dialect,
    context: KeywordContext,
  ): void {
    const value = node.get(key);
    if (key === "items" && Array.isArray(value)) {
      readTuple(draft, node, dialect, context);
      return;
    }
    if (!isKeyword(key) && key !== "dependencies") {
      return;
    }
    // The older dialects forbid an empty `enum`, and their tools take it for no value or for any.
    const isDisputed =
      key === "enum" && Array.isArray(value) && value.length === 0 && isDraft4(dialect);
    const holder = hasKeyword(dialect, key) && !isDisputed ? draft : openAdvisory(draft);
    if (key === "dependencies") {
      readDependencies(holder, node.child(key), context);
    } else {
      readKeyword(holder, node, key, context);
    }
    // These have to see the keywords that stay in the draft, or they would refuse every property
    // and item.
    if (holder !== draft && key.startsWith("unevaluated")) {
      holder.allOf = [draft];
    }
  }

  private readDynamicReference(
    { draft, node, scope }: Unfilled,
    key: string,
    dialect: Dialect,
  ): void {
    const reference = node.text(key);
    if (reference === undefined) {
      return;
    }
    const isEnforced = hasKeyword(dialect, key);
    if (!isEnforced && typeof this.references.find(reference, node) === "string") {
      this.warn(`"${key}" leads nowhere, and is ignored.`, node.child(key).pointer);
      return;
    }
    const first = this.references.target(reference, node);
    const target =
      key === "$dynamicRef"
        ? scope.resolveDynamic(reference, first)
        : scope.resolveRecursive(first);
    const holder = isEnforced ? draft : openAdvisory(draft);
    holder.allOf = [this.reserveTarget(target, scope), ...(holder.allOf ?? [])];
  }
}

function isDraft4(dialect: Dialect): boolean {
  return dialect === "legacy" || dialect === 4;
}

function countsBesideRef(key: string, dialect: Dialect): boolean {
  return ignoresRefSiblings(dialect)
    ? CAREFUL_REF_SIBLINGS.test(key)
    : isKeyword(key) || REWRITTEN.has(key);
}

/** A dangling reference is an error only for the operations that come to it. */
function orUnresolved(node: Node, read: () => Schema): Schema {
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof UnresolvedReferenceError) {
      return { $pointer: node.pointer, $unresolved: thrown.message };
    }
    throw thrown;
  }
}
