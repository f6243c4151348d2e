import { pointerSteps } from "../data/pointer.ts";
import { splitPointer, stripFolderAndExtension } from "./files/address.ts";

/** A JSON type, as the keyword `type` names it. */
export type SchemaType = "string" | "number" | "integer" | "boolean" | "array" | "object" | "null";

/** A number. An integer past 2^53 is a bigint. */
export type Numeric = number | bigint;

/** Says which property names the branch of a value, and which names stand for which schemas. */
export interface Discriminator {
  readonly propertyName: string;
  readonly mapping: ReadonlyMap<string, Schema>;
}

/**
 * The user's `validValues` as a tree: the value for a schema, and those for its properties or
 * items.
 */
export interface ValueOverrides {
  value?: unknown;
  readonly below: Map<string, ValueOverrides>;
}

/**
 * A schema in the one internal dialect: JSON Schema 2020-12, with references resolved to the nodes
 * themselves, exclusive bounds as numbers, and `nullable` in place of `"null"` in a list of types.
 */
export interface Schema {
  readonly [extension: `x-${string}`]: unknown;
  /** The node's place in the document. */
  readonly $pointer?: string;
  /** @internal Why the reference that this node stands for leads nowhere. */
  readonly $unresolved?: string;
  /**
   * @internal Keywords that the document's version lacks. Valid values obey them, but no case
   * breaks them.
   */
  readonly $advisory?: Schema;
  /** @internal The keywords that the document spells as an older draft does. */
  readonly $writtenAs?: Readonly<Record<string, string>>;
  /** @internal */
  readonly $overrides?: ValueOverrides;

  readonly type?: SchemaType | readonly SchemaType[];
  readonly nullable?: boolean;
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly format?: string;

  readonly minimum?: Numeric;
  readonly maximum?: Numeric;
  readonly exclusiveMinimum?: Numeric;
  readonly exclusiveMaximum?: Numeric;
  readonly multipleOf?: Numeric;

  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string;
  /**
   * @internal What a string holds, once it is parsed. Validators do not check it, so it only shapes
   * valid values.
   */
  readonly contentSchema?: Schema;

  readonly items?: Schema | false;
  readonly prefixItems?: readonly Schema[];
  readonly unevaluatedItems?: Schema | false;
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly uniqueItems?: boolean;
  readonly contains?: Schema;
  readonly minContains?: number;
  readonly maxContains?: number;

  readonly properties?: Readonly<Record<string, Schema>>;
  readonly patternProperties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | false;
  readonly unevaluatedProperties?: Schema | false;
  readonly propertyNames?: Schema;
  readonly required?: readonly string[];
  readonly minProperties?: number;
  readonly maxProperties?: number;
  readonly dependentRequired?: Readonly<Record<string, readonly string[]>>;
  readonly dependentSchemas?: Readonly<Record<string, Schema>>;

  readonly allOf?: readonly Schema[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly not?: Schema;
  readonly if?: Schema;
  readonly then?: Schema;
  readonly else?: Schema;
  readonly discriminator?: Discriminator;

  readonly title?: string;
  readonly readOnly?: boolean;
  readonly writeOnly?: boolean;
  readonly example?: unknown;
  readonly examples?: readonly unknown[];
  readonly default?: unknown;
  readonly xml?: XmlHints;
}

/**
 * What a schema's value is in XML. With `none`, its properties or items stand directly in the
 * element around it.
 */
export type XmlNodeType = "element" | "attribute" | "text" | "cdata" | "none";

/** The `xml` object of a schema. */
export interface XmlHints {
  readonly name?: string;
  readonly namespace?: string;
  readonly prefix?: string;
  readonly attribute?: boolean;
  readonly wrapped?: boolean;
  readonly nodeType?: XmlNodeType;
}

export const ANY: Schema = {};

/** The name under which a schema is referred to, if it is a named one. */
export function findSchemaName(schema: Schema): string | undefined {
  const [file, pointer] = splitPointer(schema.$pointer ?? "");
  const steps = pointerSteps(pointer);
  if (file !== "" && steps.length <= 1) {
    return steps[0] ?? stripFolderAndExtension(file);
  }
  const [holder, name] = steps.slice(-2);
  return holder === "schemas" || holder === "$defs" || holder === "definitions" ? name : undefined;
}

/** A schema while its keywords are being read. */
export type SchemaDraft = { -readonly [K in keyof Schema]: Schema[K] };
