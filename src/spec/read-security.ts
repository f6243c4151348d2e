import { asList } from "../data/values.ts";
import type { SecurityEntry, SecurityScheme } from "./document.ts";
import type { Node } from "./node.ts";
import type { ReadContext } from "./read-context.ts";

const AUTHORIZATION = { in: "header", name: "authorization" } as const;

export function readSecurity(written: Node, context: ReadContext): SecurityEntry[] {
  const list = context.references.follow(written);
  if (Array.isArray(list.value)) {
    return list.items().map((entry) => readEntry(entry, context));
  }
  if (!list.exists) {
    return [];
  }
  context.warn('"security" must be a list, and is read as a list of one.', list.pointer);
  return [readEntry(list, context)];
}

function readEntry(entry: Node, context: ReadContext): SecurityEntry {
  if (typeof entry.value !== "string") {
    return entry.entries().map(([id, requirement]) => readScheme(id, requirement, context));
  }
  context.warn(
    `A security entry must be a map, and is read as {${entry.value}: []}.`,
    entry.pointer,
  );
  return [readScheme(entry.value, entry.child(entry.value), context)];
}

/**
 * `requirement` is the scheme's place in a security entry, and holds the scopes that are asked for.
 */
function readScheme(id: string, requirement: Node, context: ReadContext): SecurityScheme {
  const definition = context.adapter.securityScheme(id);
  const type = definition.text("type")?.toLowerCase();
  switch (type) {
    case "oauth2":
      return {
        id,
        type,
        carrier: AUTHORIZATION,
        prefix: "bearer",
        scopes: readScopes(requirement),
      };
    case "openidconnect":
      return {
        id,
        type: "openIdConnect",
        carrier: AUTHORIZATION,
        prefix: "bearer",
        scopes: readScopes(requirement),
      };
    case "http": {
      const prefix = definition.text("scheme")?.toLowerCase() ?? "bearer";
      return { id, type, carrier: AUTHORIZATION, prefix, scopes: [] };
    }
    case "basic":
    case "bearer":
      context.warn(`The type "${type}" is read as "http" with that scheme.`, definition.pointer);
      return { id, type: "http", carrier: AUTHORIZATION, prefix: type, scopes: [] };
    case "mutualtls":
      return { id, type: "other", scopes: [] };
  }

  const carrier = type === "apikey" ? readApiKeyCarrier(definition) : undefined;
  if (carrier !== undefined) {
    return { id, type: "apiKey", carrier, scopes: [] };
  }
  const problem = definition.exists
    ? "does not say where its credential travels"
    : "is not defined";
  const place = definition.exists ? definition : requirement;
  context.warn(
    `The security scheme "${id}" ${problem}, so it is neither sent nor tested.`,
    place.pointer,
  );
  return { id, type: "other", scopes: [] };
}

function readScopes(requirement: Node): string[] {
  const scopes = asList(requirement.value).filter((scope) => typeof scope !== "object");
  return [...new Set(scopes.map(String))].sort();
}

function readApiKeyCarrier(definition: Node): SecurityScheme["carrier"] {
  const location = definition.text("in")?.toLowerCase();
  const name = definition.text("name");
  const isKnownLocation = location === "header" || location === "query" || location === "cookie";
  return name && isKnownLocation ? { in: location, name } : undefined;
}
