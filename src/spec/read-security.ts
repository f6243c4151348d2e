import type { SecurityEntry, SecurityScheme } from "./document.ts";
import type { Node } from "./node.ts";
import type { Reading } from "./reading.ts";

const AUTHORIZATION = { in: "header", name: "authorization" } as const;

export function readSecurity(list: Node, reading: Reading): SecurityEntry[] {
  return list.items().map((entry) => entry.entries().map(([id, scopes]) => readScheme(id, scopes, reading)));
}

function readScheme(id: string, use: Node, reading: Reading): SecurityScheme {
  const node = reading.references.follow(reading.root.child("components").child("securitySchemes").child(id));
  const type = node.text("type");
  const [location, name] = [node.text("in"), node.text("name")];
  if (type === "oauth2" || type === "openIdConnect") {
    const scopes = [...new Set(use.items().map((scope) => String(scope.value)))].sort();
    return { id, type, carrier: AUTHORIZATION, prefix: "bearer", scopes };
  }
  if (type === "http") {
    return { id, type, carrier: AUTHORIZATION, prefix: node.text("scheme")?.toLowerCase() ?? "bearer", scopes: [] };
  }
  if (type === "apiKey" && name && (location === "header" || location === "query" || location === "cookie")) {
    return { id, type, carrier: { in: location, name }, scopes: [] };
  }
  if (type !== "mutualTLS") {
    const fault = node.exists ? "does not say where its credential travels" : "is not defined";
    reading.warn(`The security scheme "${id}" ${fault}, so it is neither sent nor tested.`, node.pointer);
  }
  return { id, type: "other", scopes: [] };
}
