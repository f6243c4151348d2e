import { lazy, memoize, sortedBy } from "../../data/collections.ts";
import { asList, isObject, toCanonicalText } from "../../data/values.ts";
import { findSchemaName, type Schema } from "../schema.ts";

/** What a part of a document means for requests and answers, without how it is written. */
export interface Definition {
  readonly pointer: string | undefined;
  readonly facts: Readonly<Record<string, unknown>>;
  /** By a label that is the same in both documents. Schemas may lead back to each other. */
  readonly listParts: () => ReadonlyMap<string, Definition>;
}

export type Part = readonly [label: string, definition: Definition];

const PROSE = /^(\$pointer|\$writtenAs|title)$/;
const PROSE_EXTENSION = /^x-.*(description|summary|comment|samples|docs\b|title|displayname)/i;

const ONE_SCHEMA = new Set(
  `$advisory contentSchema items unevaluatedItems contains additionalProperties
  unevaluatedProperties propertyNames not if then else`.split(/\s+/),
);
const SCHEMA_MAPS = new Set(["properties", "patternProperties", "dependentSchemas"]);
const SCHEMA_SETS = new Set(["allOf", "anyOf", "oneOf"]);
const VALUE_SETS = new Set(["type", "enum", "required"]);

export function isProse(key: string): boolean {
  return PROSE.test(key) || PROSE_EXTENSION.test(key);
}

export function toSet(values: readonly unknown[]): string[] {
  return values.map(toCanonicalText).sort();
}

/** Before OpenAPI 3.1, a description beside a `$ref` takes an `allOf` around it. */
export function defineSchema(schema: Schema): Definition {
  const [only, ...others] = schema.allOf ?? [];
  const isWrapper = Object.keys(schema).every((key) => key === "allOf" || isProse(key));
  return defineOwnKeywords(only && others.length === 0 && isWrapper ? only : schema);
}

const defineOwnKeywords = memoize((schema: Schema): Definition => {
  const keywords = Object.entries(schema).filter(([key]) => !isProse(key));
  const facts = keywords.filter(([key, value]) => !holdsSchemas(key, value));
  return {
    pointer: schema.$pointer,
    facts: {
      ...Object.fromEntries(facts.map(([key, value]) => [key, readFact(key, value)])),
      discriminator: describeTags(schema),
    },
    listParts: lazy(() => new Map(keywords.flatMap(([key, value]) => listParts(key, value)))),
  };
});

function holdsSchemas(key: string, value: unknown): boolean {
  return (
    (ONE_SCHEMA.has(key) && isObject(value)) ||
    SCHEMA_MAPS.has(key) ||
    SCHEMA_SETS.has(key) ||
    key === "prefixItems"
  );
}

function readFact(key: string, value: unknown): unknown {
  // The reason names a line.
  if (key === "$unresolved") {
    return true;
  }
  return VALUE_SETS.has(key) ? toSet(asList(value)) : value;
}

/** Under a discriminator, the names of schemas are values of the API. */
function describeTags(schema: Schema): unknown {
  const { discriminator, allOf = [], oneOf = [], anyOf = [] } = schema;
  if (discriminator !== undefined) {
    return [discriminator.propertyName, toSet([...oneOf, ...anyOf].map(findSchemaName))];
  }
  return allOf.some((parent) => parent.discriminator) ? findSchemaName(schema) : undefined;
}

function listParts(key: string, value: unknown): Part[] {
  const label = (entries: Iterable<readonly [string | number, Schema]>): Part[] =>
    [...entries].map(([name, schema]) => [`${key}/${name}`, defineSchema(schema)]);
  if (key === "discriminator") {
    return label((value as Schema["discriminator"])?.mapping ?? []);
  }
  if (SCHEMA_SETS.has(key)) {
    return label(sortedBy(value as Schema[], outline).entries());
  }
  if (!holdsSchemas(key, value)) {
    return [];
  }
  return ONE_SCHEMA.has(key)
    ? [[key, defineSchema(value as Schema)]]
    : label(Object.entries(value as Record<string, Schema>));
}

/**
 * Enough of a branch to pair it with its old self after a move. A wrong pairing only makes an
 * operation count as changed.
 */
function outline(schema: Schema): string {
  const names = Object.keys(schema.properties ?? {});
  return toCanonicalText([findSchemaName(schema), toSet(names), defineSchema(schema).facts]);
}
