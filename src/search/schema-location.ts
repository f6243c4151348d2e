import { childPointer } from "../data/pointer.ts";
import type { Part } from "../rules/schema-rule.ts";
import { type MergedSchema, merge } from "../schema/merge.ts";
import type { Schema } from "../spec/schema.ts";

/** One schema at one place of an element's value. */
export class SchemaLocation {
  readonly view: MergedSchema;
  /** A JSON pointer into the value. */
  readonly path: string;
  readonly depth: number;
  readonly prefix: string;
  readonly qualifier: string | undefined;
  /** The first composed rule on the way here that adds to the description. */
  readonly outerRule: string | undefined;
  /** The branches and consequences that were tried at this place. The sites of one place share the set. */
  readonly expanded: Set<Schema>;

  constructor(
    schema: Schema,
    private readonly step?: { readonly parent: SchemaLocation; readonly part: Part; readonly rule: string },
  ) {
    const { parent, part, rule } = step ?? {};
    this.view = merge(schema);
    this.path = part?.inside ? childPointer(parent?.path ?? "", part.inside.key) : (parent?.path ?? "");
    this.depth = (parent?.depth ?? 0) + (part?.inside ? 1 : 0);
    this.prefix = (parent?.prefix ?? "") + (part?.prefix ?? "");
    this.qualifier = part?.adds?.qualifier ?? parent?.qualifier;
    this.outerRule = parent?.outerRule ?? (part?.prefix ? rule : undefined);
    this.expanded = parent && !part?.inside ? parent.expanded : new Set();
  }

  /** The element's whole value, with this one here. */
  wrap(value: unknown): unknown {
    if (this.step === undefined) return value;
    const { parent, part } = this.step;
    return parent.wrap(part.inside ? part.inside.wrap(value) : value);
  }

  /** Whether everything that the schema says of its parts was already said on the way here, at an outer place. */
  get isRecursion(): boolean {
    const holders = this.view.$members.filter(hasParts);
    return holders.length > 0 && holders.every((member) => this.hasAbove(member));
  }

  private hasAbove(member: Schema): boolean {
    for (let site = this.step?.parent; site; site = site.step?.parent) {
      if (site.depth < this.depth && site.view.$members.includes(member)) return true;
    }
    return false;
  }
}

function hasParts(schema: Schema): boolean {
  const { properties, items, prefixItems, additionalProperties, patternProperties, anyOf, oneOf } = schema;
  return Boolean(properties || items || prefixItems || additionalProperties || patternProperties || anyOf || oneOf);
}
