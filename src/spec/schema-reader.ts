import { isObject } from "../data/values.ts";
import type { Warn } from "../model/report.ts";
import { Node } from "./node.ts";
import { References, UnresolvedReferenceError } from "./references.ts";
import { ANY, type Discriminator, type Schema } from "./schema.ts";
import { isKeyword, type KeywordContext, readKeyword, type SchemaDraft, unifyDialect } from "./schema-keywords.ts";

/** `legacy` is Swagger 2.0 and OpenAPI 3.0; `modern` is JSON Schema 2020-12. */
export type Dialect = "legacy" | "modern";

const MODERN_ONLY = new Set(
  [
    "const",
    "contains",
    "minContains",
    "maxContains",
    "dependentRequired",
    "dependentSchemas",
    "if",
    "then",
    "else",
  ].concat(["patternProperties", "prefixItems", "propertyNames", "unevaluatedItems", "unevaluatedProperties"]),
);

/** A legacy document ignores what stands beside `$ref`. These are read all the same: they only make us more careful. */
const LEGACY_REF_SIBLINGS = /^(nullable|readOnly|writeOnly|example|x-.*)$/;

/** Turns schemas as written into the internal dialect. Each is read once, so cycles in the document stay cycles. */
export class SchemaReader {
  private readonly known = new Map<unknown, Schema>();
  private readonly unfilled: [SchemaDraft, Node][] = [];
  private readonly context: KeywordContext;

  constructor(
    private readonly references: References,
    private readonly dialect: Dialect,
    warn: Warn,
  ) {
    this.context = { warn, schema: (node) => this.reserve(node) };
  }

  read(node: Node): Schema {
    const schema = this.reserve(node);
    // A work list, not recursion: chains of references run deeper than the stack.
    for (let next = this.unfilled.pop(); next; next = this.unfilled.pop()) this.fill(...next);
    return schema;
  }

  private reserve(written: Node): Schema {
    return this.orUnresolved(written, () => {
      const node = this.references.follow(written, (alias) => !alias.keys().some((key) => this.countsBesideRef(key)));
      if (node.value === false) return { $pointer: node.pointer, not: ANY };
      if (!isObject(node.value)) return ANY;
      let schema = this.known.get(node.value);
      if (schema === undefined) {
        schema = { $pointer: node.pointer };
        this.known.set(node.value, schema);
        this.unfilled.push([schema, node]);
      }
      return schema;
    });
  }

  /** A dangling reference is an error only for the operations that come to it. */
  private orUnresolved(node: Node, read: () => Schema): Schema {
    try {
      return read();
    } catch (thrown) {
      if (thrown instanceof UnresolvedReferenceError) return { $pointer: node.pointer, $unresolved: thrown.message };
      throw thrown;
    }
  }

  private countsBesideRef(key: string): boolean {
    return this.dialect === "modern" ? isKeyword(key) : LEGACY_REF_SIBLINGS.test(key);
  }

  private fill(draft: SchemaDraft, node: Node): void {
    const reference = node.get("$ref");
    for (const key of node.keys()) {
      if (typeof reference === "string" && !this.countsBesideRef(key)) continue;
      const isAdvisory = this.dialect === "legacy" && MODERN_ONLY.has(key);
      // Apart from their neighbours, which stay in the draft, these would refuse every property and item.
      if (isAdvisory && key.startsWith("unevaluated")) continue;
      if (isAdvisory) draft.$advisory ??= { $pointer: node.pointer };
      readKeyword(isAdvisory ? (draft.$advisory as SchemaDraft) : draft, node, key, this.context);
    }
    unifyDialect(draft, node);
    if (node.get("discriminator") !== undefined) draft.discriminator = this.discriminator(node);
    if (typeof reference === "string") {
      const target = this.orUnresolved(node, () => this.reserve(this.references.target(reference, node)));
      draft.allOf = [target, ...(draft.allOf ?? [])];
    }
  }

  private discriminator(schema: Node): Discriminator | undefined {
    const written = schema.child("discriminator");
    const propertyName = written.text("propertyName") ?? schema.text("discriminator");
    if (propertyName === undefined) return undefined;
    const mapping = new Map<string, Schema>();
    for (const [tag, { value, pointer }] of written.child("mapping").entries()) {
      const $ref = /^[\w.-]+$/.test(String(value)) ? `#/components/schemas/${value}` : String(value);
      const target = this.reserve(new Node({ $ref }, pointer));
      if (target.$unresolved === undefined) mapping.set(tag, target);
    }
    return { propertyName, mapping };
  }
}

/** Reads a schema that is not part of a document. Its references start at `root`. */
export function readLoneSchema(written: unknown, root: unknown = written): Schema {
  const references = new References(new Node(root, "#"), (pointer) => pointer);
  return new SchemaReader(references, "modern", () => {}).read(new Node(written, "#"));
}
