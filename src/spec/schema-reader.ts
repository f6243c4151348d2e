import { isObject } from "../data/values.ts";
import type { Warn } from "../model/report.ts";
import { SourceFile } from "./files/source-file.ts";
import { Node } from "./node.ts";
import { References, UnresolvedReferenceError } from "./references.ts";
import { ANY, type Discriminator, type Schema } from "./schema.ts";
import { isKeyword, type KeywordContext, readKeyword, type SchemaDraft, unifyDialect } from "./schema-keywords.ts";
import { mendSchema } from "./sloppy-schemas.ts";
import { isSchemaName } from "./written-references.ts";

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
  private readonly isAlias = (node: Node): boolean => !node.keys().some((key) => this.countsBesideRef(key));

  constructor(
    private readonly references: References,
    private readonly dialect: Dialect,
    warn: Warn,
  ) {
    this.context = { warn, schema: (node) => this.reserve(node), follow: (node) => references.follow(node) };
  }

  read(node: Node): Schema {
    const schema = this.reserve(node);
    // A work list, not recursion: chains of references run deeper than the stack.
    for (let next = this.unfilled.pop(); next; next = this.unfilled.pop()) {
      const [draft, written] = next;
      Object.assign(
        draft,
        this.orUnresolved(written, () => this.fill(draft, written)),
      );
    }
    return schema;
  }

  private reserve(written: Node): Schema {
    return this.orUnresolved(written, () => {
      const node = this.references.follow(written, this.isAlias);
      if (node.value === false) return { $pointer: node.pointer, not: ANY };
      if (!isObject(node.value)) {
        if (node.exists && node.value !== true)
          this.context.warn("This is not a schema, so it allows any value.", node.pointer);
        return ANY;
      }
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

  private fill(draft: SchemaDraft, node: Node): Schema {
    const reference = node.get("$ref");
    for (const key of node.keys()) {
      if (typeof reference === "string" && !this.countsBesideRef(key)) continue;
      if (key === "items" && Array.isArray(node.get(key))) {
        this.readTuple(draft, node.child(key));
        continue;
      }
      const isAdvisory = this.dialect === "legacy" && MODERN_ONLY.has(key);
      // Apart from their neighbours, which stay in the draft, these would refuse every property and item.
      if (isAdvisory && key.startsWith("unevaluated")) continue;
      if (isAdvisory) draft.$advisory ??= { $pointer: node.pointer };
      readKeyword(isAdvisory ? (draft.$advisory as SchemaDraft) : draft, node, key, this.context);
    }
    unifyDialect(draft, node);
    mendSchema(draft, node, this.dialect === "legacy", this.context.warn);
    if (node.get("$dynamicRef") !== undefined) this.readDynamicReference(draft, node);
    if (node.get("discriminator") !== undefined) draft.discriminator = this.discriminator(node);
    if (typeof reference === "string") {
      const target = this.orUnresolved(node, () => this.reserve(this.references.target(reference, node)));
      draft.allOf = [target, ...(draft.allOf ?? [])];
    }
    return draft;
  }

  private readTuple(draft: SchemaDraft, items: Node): void {
    this.context.warn('A list under "items" is read as "prefixItems": one schema for each position.', items.pointer);
    draft.prefixItems ??= items.items().map(this.context.schema);
  }

  /** Its target depends on the way by which a validator came here, so the nearest one only guides valid values. */
  private readDynamicReference(draft: SchemaDraft, node: Node): void {
    const target = this.references.find(node.text("$dynamicRef") ?? "", node);
    if (typeof target !== "string") draft.$advisory = { ...draft.$advisory, allOf: [this.reserve(target)] };
    this.context.warn('What "$dynamicRef" leads to is not tested.', node.child("$dynamicRef").pointer);
  }

  private discriminator(schema: Node): Discriminator | undefined {
    const written = schema.child("discriminator");
    const propertyName = written.text("propertyName") ?? schema.text("discriminator");
    if (propertyName === undefined) return undefined;
    const mapping = new Map<string, Schema>();
    for (const [tag, { value, pointer }] of written.child("mapping").entries()) {
      if (typeof value !== "string") continue;
      const [$ref, from] = isSchemaName(value) ? [`#/components/schemas/${value}`, "#"] : [value, pointer];
      const target = this.reserve(new Node({ $ref }, from));
      if (target.$unresolved === undefined) mapping.set(tag, target);
    }
    return { propertyName, mapping };
  }
}

/** Reads a schema that is not part of a document. Its references start at `root`. */
export function readLoneSchema(written: unknown, root: unknown = written): Schema {
  const main = new SourceFile(new URL("file:///schema"), "schema", "", { value: root, mayHaveIds: written === root });
  const references = new References({
    main,
    holding: () => main,
    open: () => "a schema on its own reads no files",
    describePlace: (pointer) => pointer,
  });
  return new SchemaReader(references, "modern", () => {}).read(new Node(written, "#"));
}
