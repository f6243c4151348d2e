import { childPointer } from "../data/pointer.ts";
import { own } from "../data/values.ts";
import type { Schema } from "../spec/schema.ts";
import { isReadOnly, listAllOfMembers } from "./conjunction.ts";
import { integerRange, stringFormat } from "./formats.ts";
import { memoizeOnSchema } from "./memoize-on-schema.ts";
import { admits, KIND_OF_KEYWORD } from "./types.ts";

/** One thing that the document demands, and that a server could forget. */
export interface Constraint {
  /** The keyword's place in the document. */
  readonly pointer: string;
  readonly keyword: string;
  /** For `required` and `dependentRequired`: which property. */
  readonly name?: string;
  /** @internal */
  readonly schema?: Schema;
}

const always = (): boolean => true;
const whenSet = (value: unknown): boolean => Boolean(value);
const whenFalse = (value: unknown): boolean => value === false;

/** For each keyword, whether a given value of it rules anything out. */
const ASSERTS = new Map<string, (value: unknown, schema: Schema) => boolean>([
  ...["type", "enum", "const", "not", "multipleOf", "pattern", "propertyNames"].map(
    (key) => [key, always] as const,
  ),
  ...["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"].map(
    (key) => [key, always] as const,
  ),
  ...["maxLength", "maxItems", "maxProperties", "maxContains"].map((key) => [key, always] as const),
  ...["minLength", "minItems", "minProperties", "uniqueItems"].map(
    (key) => [key, whenSet] as const,
  ),
  ...["additionalProperties", "unevaluatedProperties", "items", "unevaluatedItems"].map(
    (key) => [key, whenFalse] as const,
  ),
  ["contains", (_, schema) => schema.minContains !== 0],
  ["minContains", (count) => Number(count) > 1],
  ["format", (_, schema) => hasCheckedFormat(schema)],
]);

function hasCheckedFormat(schema: Schema): boolean {
  if (admits(schema, "string") && stringFormat(schema.format)) {
    return true;
  }
  return admits(schema, "number") && integerRange(schema.format) !== undefined;
}

/** The constraints of one node. Each is always the same object, so sets of them work. */
export const ownConstraints = memoizeOnSchema((schema: Schema): readonly Constraint[] => {
  const found: Constraint[] = [];
  if (schema.$pointer === undefined) {
    return found;
  }
  for (const [keyword, value] of Object.entries(schema)) {
    const kind = KIND_OF_KEYWORD.get(keyword);
    if (kind !== undefined && !admits(schema, kind)) {
      continue;
    }
    if (keyword === "required") {
      addRequiredNames(schema, found);
    } else if (keyword === "dependentRequired") {
      addDependencies(schema, found);
    } else if (ASSERTS.get(keyword)?.(value, schema)) {
      found.push({ pointer: locate(schema, keyword), keyword, schema });
    }
  }
  return found;
});

/** The keyword's place in the document. */
function locate(schema: Schema, keyword: string): string {
  return `${schema.$pointer}/${schema.$writtenAs?.[keyword] ?? keyword}`;
}

function addRequiredNames(schema: Schema, found: Constraint[]): void {
  for (const [i, name] of (schema.required ?? []).entries()) {
    found.push({ pointer: `${schema.$pointer}/required/${i}`, keyword: "required", name, schema });
  }
}

function addDependencies(schema: Schema, found: Constraint[]): void {
  const keyword = "dependentRequired";
  for (const [name, needed] of Object.entries(schema.dependentRequired ?? {})) {
    if (needed.length > 0) {
      found.push({ pointer: childPointer(locate(schema, keyword), name), keyword, name, schema });
    }
  }
}

export function findConstraint(
  schema: Schema,
  keyword: string,
  name?: string,
): Constraint | undefined {
  return ownConstraints(schema).find(
    (constraint) => constraint.keyword === keyword && constraint.name === name,
  );
}

/**
 * The schemas right below one, for the same value or for a part of it. No request reaches read-only
 * properties.
 */
function listSubschemas(schema: Schema): readonly Schema[] {
  const { allOf = [], anyOf = [], oneOf = [], $advisory } = schema;
  const properties = Object.values(schema.properties ?? {}).filter(
    (property) => !isReadOnly(property),
  );
  const advisory = $advisory ? [$advisory] : [];
  return [
    ...allOf,
    ...anyOf,
    ...oneOf,
    ...listConsequences(schema),
    ...properties,
    ...listPartSchemas(schema),
    ...advisory,
  ];
}

/** The schemas right below one that are neither members of a composition nor named properties. */
export const listUnnamedSubschemas = memoizeOnSchema((schema: Schema): readonly Schema[] => [
  ...listConsequences(schema),
  ...listPartSchemas(schema),
]);

function listConsequences(schema: Schema): Schema[] {
  return schema.if
    ? [schema.then, schema.else].filter((consequence) => consequence !== undefined)
    : [];
}

function listPartSchemas(schema: Schema): Schema[] {
  const { patternProperties = {}, dependentSchemas = {}, prefixItems = [] } = schema;
  const single = [
    schema.items,
    schema.additionalProperties,
    schema.unevaluatedItems,
    schema.unevaluatedProperties,
  ];
  const listed = [
    ...Object.values(patternProperties),
    ...Object.values(dependentSchemas),
    ...prefixItems,
  ];
  return [...listed, ...single.filter((part) => typeof part === "object")];
}

/**
 * A request need not have a property that one member of a composition requires and another makes
 * read-only.
 */
const unaskedConstraints = memoizeOnSchema((schema: Schema): readonly Constraint[] => {
  const members = listAllOfMembers(schema);
  const isUnasked = (name: string): boolean =>
    members.some((member) => isReadOnly(own(member.properties, name) ?? {}));
  return members
    .flatMap(ownConstraints)
    .filter(({ keyword, name }) => keyword === "required" && isUnasked(name ?? ""));
});

/**
 * All that `constraintsBelow` needs of a schema. It may come to one schema thousands of times, so
 * summaries lead to each other directly.
 */
interface Summary {
  readonly schema: Schema;
  readonly constraints: readonly Constraint[];
  readonly mayRequireProperties: boolean;
  below: readonly Summary[] | undefined;
  /** The walk that came here last. Marking it is much faster than keeping a set. */
  lastWalk: object | undefined;
}

const summarize = memoizeOnSchema(
  (schema: Schema): Summary => ({
    schema,
    constraints: ownConstraints(schema),
    mayRequireProperties: schema.required !== undefined || schema.allOf !== undefined,
    below: undefined,
    lastWalk: undefined,
  }),
);

/** Lists the summaries of the roots and of all schemas below them, each once. */
function listSummaries(roots: readonly Schema[]): Summary[] {
  const walk = {};
  const summaries: Summary[] = [];
  const add = (reached: readonly Summary[]): void => {
    for (const summary of reached) {
      if (summary.lastWalk !== walk) {
        summary.lastWalk = walk;
        summaries.push(summary);
      }
    }
  };
  add(roots.map(summarize));
  // The loop also comes to the summaries that it adds.
  for (const summary of summaries) {
    summary.below ??= listSubschemas(summary.schema).map(summarize);
    add(summary.below);
  }
  return summaries;
}

/** Every constraint that a request value of these schemas is under. */
export function constraintsBelow(roots: readonly Schema[]): Constraint[] {
  const found: Constraint[] = [];
  const mayRequire: Schema[] = [];
  for (const { schema, constraints, mayRequireProperties } of listSummaries(roots)) {
    for (const constraint of constraints) {
      found.push(constraint);
    }
    if (mayRequireProperties) {
      mayRequire.push(schema);
    }
  }
  const unasked = collectUnasked(mayRequire);
  return unasked.size === 0 ? found : found.filter((constraint) => !unasked.has(constraint));
}

/**
 * A composition's result includes those of its members, so a long chain of `allOf` is looked at
 * only from its top.
 */
function collectUnasked(schemas: Iterable<Schema>): Set<Constraint> {
  const unasked = new Set<Constraint>();
  const members = new Set<Schema>();
  for (const schema of schemas) {
    if (!members.has(schema)) {
      for (const constraint of unaskedConstraints(schema)) {
        unasked.add(constraint);
      }
    }
    for (const member of schema.allOf ?? []) {
      members.add(member);
    }
  }
  return unasked;
}
