import { stringifyJson } from "../data/json.ts";
import { isContainer, type JsonObject } from "../data/values.ts";
import { ANY, type Schema } from "../spec/schema.ts";

/**
 * What a schema says, apart from where it stands in the document. Schemas of one shape get the same
 * cases.
 */
export interface Shape {
  readonly id: number;
  /** How many schemas it is made of. */
  readonly size: number;
}

/**
 * Larger schemas hardly ever come twice. A schema that refers to itself has no end, so it has no
 * shape either.
 */
const LARGEST_SHAPE = 100;
const MOST_SHAPES = 20_000;
const NO_SHAPE: Shape = { id: -1, size: Number.POSITIVE_INFINITY };
const SHAPE_OF_ANY: Shape = { id: 0, size: 1 };

type Holding = "schema" | "list" | "map" | "data";

const holding = (kind: Holding, keywords: string): [string, Holding][] =>
  keywords.split(" ").map((keyword) => [keyword, kind]);

/**
 * What each keyword holds, if it is not a scalar. Any other, such as a discriminator or overrides,
 * rules a shape out.
 */
const HOLDINGS = new Map([
  ...holding(
    "schema",
    "items unevaluatedItems contains additionalProperties unevaluatedProperties propertyNames",
  ),
  ...holding("schema", "not if then else contentSchema $advisory"),
  ...holding("list", "prefixItems allOf anyOf oneOf"),
  ...holding("map", "properties patternProperties dependentSchemas"),
  ...holding("data", "type enum const required dependentRequired example examples default xml"),
]);

/** Finds the shapes of schemas, and gives the same object for the same shape. */
export class ShapeTable {
  private readonly bySchema = new WeakMap<Schema, Shape>();
  private readonly byText = new Map<string, Shape>();
  private lastId = SHAPE_OF_ANY.id;

  find(schema: Schema): Shape | undefined {
    const shape = this.findBelow(schema, 0);
    return shape === NO_SHAPE ? undefined : shape;
  }

  private findBelow(schema: Schema, depth: number): Shape {
    if (schema === ANY) {
      return SHAPE_OF_ANY;
    }
    const known = this.bySchema.get(schema);
    if (known) {
      return known;
    }
    if (depth > LARGEST_SHAPE || schema.$unresolved !== undefined) {
      return NO_SHAPE;
    }
    // A cycle that leads back here finds this mark.
    this.bySchema.set(schema, NO_SHAPE);
    const shape = this.build(schema, depth);
    this.bySchema.set(schema, shape);
    return shape;
  }

  private build(schema: Schema, depth: number): Shape {
    let text = "";
    let size = 1;
    for (const keyword in schema) {
      const value = (schema as JsonObject)[keyword];
      if (keyword === "title" || keyword === "$writtenAs" || keyword.startsWith("x-")) {
        continue;
      }
      text += keyword === "$pointer" ? "$" : `,${keyword}${describeOwnPart(keyword, value)}`;
      if (!isContainer(value)) {
        continue;
      }
      if (!HOLDINGS.has(keyword)) {
        return NO_SHAPE;
      }
      for (const subschema of listHeldSchemas(keyword, value)) {
        const shape = this.findBelow(subschema, depth + 1);
        size += shape.size;
        if (size > LARGEST_SHAPE) {
          return NO_SHAPE;
        }
        text += ` ${shape.id}`;
      }
    }
    return this.intern(text, size);
  }

  private intern(text: string, size: number): Shape {
    const known = this.byText.get(text);
    if (known) {
      return known;
    }
    if (this.byText.size >= MOST_SHAPES) {
      this.byText.clear();
    }
    const shape = { id: ++this.lastId, size };
    this.byText.set(text, shape);
    return shape;
  }
}

/**
 * Lists a schema that has a shape, and all below it. Two schemas of one shape give their lists in
 * the same order.
 */
export function listSchemasIn(root: Schema): Schema[] {
  const schemas = [root];
  for (const schema of schemas) {
    for (const keyword in schema) {
      const value = (schema as JsonObject)[keyword];
      if (!isContainer(value)) {
        continue;
      }
      for (const subschema of listHeldSchemas(keyword, value)) {
        if (subschema !== ANY) {
          schemas.push(subschema);
        }
      }
    }
  }
  return schemas;
}

/** Writes down a keyword's value, but for the schemas in it. */
function describeOwnPart(keyword: string, value: unknown): string {
  if (typeof value === "string") {
    return `:${value.length}:${value}`;
  }
  if (!isContainer(value)) {
    return `=${value}`;
  }
  const kind = HOLDINGS.get(keyword);
  if (kind === "data") {
    return stringifyJson(value);
  }
  return kind === "map" ? JSON.stringify(Object.keys(value)) : "";
}

function listHeldSchemas(keyword: string, value: object): readonly Schema[] {
  switch (HOLDINGS.get(keyword)) {
    case "schema":
      return [value as Schema];
    case "list":
      return value as Schema[];
    case "map":
      return Object.values(value);
    default:
      return [];
  }
}
