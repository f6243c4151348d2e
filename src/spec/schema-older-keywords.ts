import { isObject, setOwn } from "../data/values.ts";
import { type Dialect, hasKeyword } from "./drafts.ts";
import type { Node } from "./node.ts";
import type { SchemaDraft } from "./schema.ts";
import { ANY, type Schema } from "./schema.ts";
import { type KeywordContext, readNames } from "./schema-keywords.ts";

/** The part of a schema that holds the keywords which its dialect lacks. */
export function openAdvisory(draft: SchemaDraft): SchemaDraft {
  draft.$advisory ??= { $pointer: draft.$pointer };
  return draft.$advisory;
}

/**
 * Until 2020-12, a list under `items` was what `prefixItems` is now, and `additionalItems` what
 * `items` is now.
 */
export function readTuple(
  draft: SchemaDraft,
  node: Node,
  dialect: Dialect,
  context: KeywordContext,
): void {
  const items = node.child("items");
  const isOwnSpelling = hasKeyword(dialect, "additionalItems");
  if (!isOwnSpelling) {
    context.warn(
      'A list under "items" is read as "prefixItems": one schema for each position.',
      items.pointer,
    );
  }
  draft.prefixItems ??= items.items().map(context.schema);
  const rest = node.child("additionalItems");
  if (typeof rest.value !== "boolean" && !isObject(rest.value)) {
    return;
  }
  const holder = isOwnSpelling ? draft : openAdvisory(draft);
  holder.prefixItems ??= draft.prefixItems.map(() => ANY);
  holder.items = rest.value === false ? false : context.schema(rest);
  holder.$writtenAs = { ...holder.$writtenAs, items: "additionalItems" };
}

/**
 * Until 2019-09, `dependencies` held both what is now `dependentRequired` and what is now
 * `dependentSchemas`.
 */
export function readDependencies(
  holder: SchemaDraft,
  written: Node,
  context: KeywordContext,
): void {
  const required: Record<string, readonly string[]> = {};
  const schemas: Record<string, Schema> = {};
  for (const [name, dependency] of written.entries()) {
    const { value } = dependency;
    const names = readNames(typeof value === "string" ? [value] : value);
    if (names) {
      setOwn(required, name, names);
    } else {
      setOwn(schemas, name, context.schema(dependency));
    }
  }
  if (Object.keys(schemas).length > 0) {
    holder.dependentSchemas = { ...schemas, ...holder.dependentSchemas };
  }
  if (Object.keys(required).length === 0) {
    return;
  }
  holder.dependentRequired = { ...required, ...holder.dependentRequired };
  holder.$writtenAs = { ...holder.$writtenAs, dependentRequired: "dependencies" };
}
