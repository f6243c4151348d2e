import { childPointer } from "../data/pointer.ts";
import type { SchemaPart } from "../rules/schema-rule.ts";
import { type MergedSchema, merge } from "../schema/merge.ts";
import type { Schema } from "../spec/schema.ts";

/** The way from a location to one of its parts. */
export interface LocationStep {
  readonly parent: SchemaLocation;
  readonly part: SchemaPart;
  /** The id of the composed rule that gave the part. */
  readonly rule: string;
  /** The part's position among all the parts of the parent. */
  readonly position: number;
}

/** One schema at one place in the value of a parameter or a body. */
export class SchemaLocation {
  readonly view: MergedSchema;
  /** A JSON pointer into the value. */
  readonly path: string = "";
  readonly depth: number = 0;
  /** The text that stands before the descriptions of this location's cases. */
  readonly prefix: string = "";
  /** The name of the last branch on the way here. It tells cases of the same name apart. */
  readonly qualifier: string | undefined = undefined;
  /** The first composed rule on the way here that adds to the description. */
  readonly outerRule: string | undefined = undefined;
  private branches: Set<Schema> | undefined = undefined;

  constructor(
    schema: Schema,
    readonly step?: LocationStep,
  ) {
    this.view = merge(schema);
    if (step === undefined) {
      return;
    }
    const { parent, part, rule } = step;
    this.path = part.inside ? childPointer(parent.path, part.inside.key) : parent.path;
    this.depth = part.inside ? parent.depth + 1 : parent.depth;
    this.prefix = parent.prefix + part.prefix;
    this.qualifier = part.adds?.qualifier ?? parent.qualifier;
    this.outerRule = parent.outerRule ?? (part.prefix ? rule : undefined);
    this.branches = part.inside ? undefined : parent.triedBranches;
  }

  /**
   * The branches and consequences that were tried at this place. All locations of one place share
   * the set.
   */
  get triedBranches(): Set<Schema> {
    this.branches ??= new Set();
    return this.branches;
  }

  /**
   * Whether the schema is nested in itself, so that an outer location has already tested all of its
   * parts.
   */
  get isRecursion(): boolean {
    let hasParts = false;
    for (const member of this.view.$members) {
      if (!describesParts(member)) {
        continue;
      }
      if (!this.hasAbove(member)) {
        return false;
      }
      hasParts = true;
    }
    return hasParts;
  }

  private hasAbove(member: Schema): boolean {
    for (let outer = this.step?.parent; outer; outer = outer.step?.parent) {
      if (outer.depth < this.depth && outer.view.$members.includes(member)) {
        return true;
      }
    }
    return false;
  }
}

function describesParts(schema: Schema): boolean {
  const { properties, items, prefixItems, additionalProperties, patternProperties, anyOf, oneOf } =
    schema;
  return Boolean(
    properties ||
      items ||
      prefixItems ||
      additionalProperties ||
      patternProperties ||
      anyOf ||
      oneOf,
  );
}
