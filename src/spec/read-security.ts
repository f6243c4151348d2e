import { asList } from "../data/values.ts";
import type { SecurityEntry, SecurityScheme } from "./document.ts";
import type { Node } from "./node.ts";
import type { Reading } from "./reading.ts";

const AUTHORIZATION = { in: "header", name: "authorization" } as const;

export function readSecurity(written: Node, reading: Reading): SecurityEntry[] {
  const list = reading.references.follow(written);
  if (Array.isArray(list.value)) return list.items().map((entry) => readEntry(entry, reading));
  if (!list.exists) return [];
  reading.warn('"security" must be a list, and is read as a list of one.', list.pointer);
  return [readEntry(list, reading)];
}

function readEntry(entry: Node, reading: Reading): SecurityEntry {
  if (typeof entry.value !== "string") return entry.entries().map(([id, use]) => readScheme(id, use, reading));
  reading.warn(`A security entry must be a map, and is read as {${entry.value}: []}.`, entry.pointer);
  return [readScheme(entry.value, entry.child(entry.value), reading)];
}

function readScheme(id: string, use: Node, reading: Reading): SecurityScheme {
  const node = reading.layout.securityScheme(id);
  const type = node.text("type")?.toLowerCase();
  const [location, name] = [node.text("in")?.toLowerCase(), node.text("name")];
  if (type === "oauth2" || type === "openidconnect") {
    const scopes = [
      ...new Set(
        asList(use.value)
          .filter((scope) => typeof scope !== "object")
          .map(String),
      ),
    ].sort();
    return { id, type: type === "oauth2" ? type : "openIdConnect", carrier: AUTHORIZATION, prefix: "bearer", scopes };
  }
  if (type === "http" || type === "basic" || type === "bearer") {
    if (type !== "http") reading.warn(`The type "${type}" is read as "http" with that scheme.`, node.pointer);
    const prefix = type === "http" ? (node.text("scheme")?.toLowerCase() ?? "bearer") : type;
    return { id, type: "http", carrier: AUTHORIZATION, prefix, scopes: [] };
  }
  if (type === "apikey" && name && (location === "header" || location === "query" || location === "cookie")) {
    return { id, type: "apiKey", carrier: { in: location, name }, scopes: [] };
  }
  if (type !== "mutualtls") {
    const [fault, place] = node.exists ? ["does not say where its credential travels", node] : ["is not defined", use];
    reading.warn(`The security scheme "${id}" ${fault}, so it is neither sent nor tested.`, place.pointer);
  }
  return { id, type: "other", scopes: [] };
}
