import { getOrPut } from "../data/collections.ts";
import type { SimpleSchemaValidationRule } from "../rules/schema-rule.ts";
import { type Constraint, findConstraint } from "../schema/constraints.ts";
import type { Schema } from "../spec/schema.ts";
import type { RuleVerdicts } from "./choose-values.ts";
import { listSchemasIn, type Shape, ShapeTable } from "./schema-shape.ts";

/**
 * What has been worked out at one location. It holds for the same location in every schema of the
 * same shape.
 */
export class LocationNotes {
  /** What each rule came to. A rule whose values need the full proof has that noted instead. */
  verdicts: Map<SimpleSchemaValidationRule, NotedVerdicts> | undefined;
  /** The notes on the location's parts, by the parts' positions. */
  parts: LocationNotes[] | undefined;
  /** The valid object or array that a value at this location is put into. */
  base: unknown;
  baseSize = 0;
  isIndependent: boolean | undefined;
  /**
   * The last base that the parts of this location were put into, and whether it lets them be
   * independent.
   */
  checkedBase: { readonly base: unknown; readonly isSound: boolean } | undefined;
}

/** The notes for one schema. Other schemas of its shape share them. */
export interface SchemaNotes {
  readonly root: LocationNotes;
  /**
   * The schema and those below it, in the order of its shape. It is empty for a schema that shares
   * with no other.
   */
  readonly schemas: readonly Schema[];
}

/** Verdicts, and the schemas that their constraints belong to. */
export interface NotedVerdicts extends RuleVerdicts {
  readonly schemas: readonly Schema[];
}

/**
 * The cache starts afresh once it has notes on this many locations, so that a huge document does
 * not fill memory.
 */
const MOST_LOCATIONS = 30_000;

export function createEmptyNotes(): SchemaNotes {
  return { root: new LocationNotes(), schemas: [] };
}

/**
 * Remembers what the rules offered for a schema and what the proof said of it. That depends only on
 * the schema's shape, the kind of wire and the settings, so no operation's cases change with what
 * other operations have put here.
 */
export class VerdictCache {
  private readonly shapes = new ShapeTable();
  private readonly byWire = new Map<string, Map<Shape | Schema, LocationNotes>>();
  private locationCount = 0;

  findNotes(schema: Schema, wireKey: string): SchemaNotes {
    const shape = this.shapes.find(schema);
    const schemas = shape === undefined || shape.size === 1 ? [schema] : listSchemasIn(schema);
    // The search treats a schema that stands at two places otherwise than two schemas that only
    // look alike.
    const isTree = schemas.length === 1 || new Set(schemas).size === schemas.length;
    if (shape !== undefined && isTree) {
      return { root: this.findRoot(wireKey, shape), schemas };
    }
    return mayBeShared(schema)
      ? { root: this.findRoot(wireKey, schema), schemas: [] }
      : createEmptyNotes();
  }

  /** Counts a location that has got its first verdicts. */
  countLocation(): void {
    if (++this.locationCount < MOST_LOCATIONS) {
      return;
    }
    this.byWire.clear();
    this.locationCount = 0;
  }

  private findRoot(wireKey: string, key: Shape | Schema): LocationNotes {
    const roots = getOrPut(this.byWire, wireKey, () => new Map<Shape | Schema, LocationNotes>());
    return getOrPut(roots, key, () => new LocationNotes());
  }
}

/** A schema without a shape is worth notes only if other operations are likely to refer to it. */
export function mayBeShared({ $pointer }: Schema): boolean {
  return $pointer !== undefined && !$pointer.startsWith("#/paths/");
}

/**
 * A cached verdict names a constraint of the schema that it was made for. This finds the same one
 * in another.
 */
export function findTwin(
  constraint: Constraint,
  noted: readonly Schema[],
  own: readonly Schema[],
): Constraint {
  if (noted[0] === own[0]) {
    return constraint;
  }
  const twin = constraint.schema && own[noted.indexOf(constraint.schema)];
  const found = twin && findConstraint(twin, constraint.keyword, constraint.name);
  if (found === undefined) {
    throw new Error(`${constraint.pointer} has no counterpart in a schema of the same shape.`);
  }
  return found;
}
