import type { Node } from "./node.ts";
import type { SchemaDraft, SchemaType } from "./schema.ts";

/** Rewrites what the versions of OpenAPI spell differently. */
export function unifyDialect(draft: SchemaDraft, node: Node): void {
  if (typeof draft.type === "object") {
    unifyTypeList(draft, draft.type);
  }
  unifyBound(draft, "minimum", "exclusiveMinimum");
  unifyBound(draft, "maximum", "exclusiveMaximum");
  if (node.flag("x-nullable")) {
    draft.nullable = true;
  }
  if (draft.anyOf?.length === 0) {
    delete draft.anyOf;
  }
  if (draft.oneOf?.length === 0) {
    delete draft.oneOf;
  }
  const content = node.text("contentMediaType");
  if (content && !/^text\/|json|xml/.test(content) && !node.text("contentEncoding")) {
    draft.format ??= "binary";
  }
  const encoding = node.text("contentEncoding");
  if (encoding === "base64" || encoding === "base64url") {
    draft.format ??= encoding;
  } else if (content?.endsWith("json") && draft.type === "string") {
    draft.format ??= "json-string";
  }
}

function unifyTypeList(draft: SchemaDraft, listed: readonly SchemaType[]): void {
  const types = listed.filter((type) => type !== "null");
  if (types.length < listed.length) {
    draft.nullable = true;
  }
  if (listed.length === 0) {
    delete draft.type;
  } else {
    draft.type = types.length > 1 ? types : (types[0] ?? "null");
  }
}

function unifyBound(
  draft: SchemaDraft,
  plain: "minimum" | "maximum",
  strict: `exclusive${"Minimum" | "Maximum"}`,
): void {
  const written: unknown = draft[strict];
  if (typeof written !== "boolean") {
    return;
  }
  delete draft[strict];
  if (!written || draft[plain] === undefined) {
    return;
  }
  draft[strict] = draft[plain];
  delete draft[plain];
}
