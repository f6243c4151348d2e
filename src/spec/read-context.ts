import { getOrPut } from "../data/collections.ts";
import type { Warn } from "../model/report.ts";
import type { DocumentFiles } from "./files/document-files.ts";
import type { InlineParts } from "./inline-parts.ts";
import type { Node } from "./node.ts";
import type { References } from "./references.ts";
import type { SchemaReader } from "./schema-reader.ts";
import type { VersionAdapter } from "./version-adapter.ts";

export type Version = "2.0" | "3.0" | "3.1" | "3.2";

/** What every reader of a document's parts needs. */
export interface ReadContext {
  readonly root: Node;
  readonly version: Version;
  readonly files: DocumentFiles;
  readonly references: References;
  readonly adapter: VersionAdapter;
  readonly schemas: SchemaReader;
  readonly warn: Warn;
  /**
   * Results by reader function and value, so that a parameter, body or response that is shared is
   * read only once.
   */
  readonly cache: Map<unknown, Map<unknown, unknown>>;
  readonly inlineParts: InlineParts;
}

/** Follows `written` to its definition, and reads that once. */
export function readShared<T>(
  written: Node,
  context: ReadContext,
  read: (node: Node, context: ReadContext) => T,
): T {
  const node = context.references.follow(written);
  if (typeof node.value !== "object" || node.value === null) {
    return read(node, context);
  }
  const parts = getOrPut(context.cache, read, () => new Map<unknown, unknown>());
  if (!parts.has(node.value)) {
    parts.set(node.value, read(node, context));
    context.inlineParts.add(node.pointer, parts, node.value);
  }
  return parts.get(node.value) as T;
}

/** A boolean of the document, which may have been written in quotes or as `yes`. */
export function readFlag(holder: Node, key: string, warn: Warn): boolean | undefined {
  const [written, flag] = [holder.get(key), holder.flag(key)];
  if (written !== undefined && written !== flag) {
    const outcome = flag === undefined ? "is ignored" : `is read as ${flag}`;
    warn(`"${key}" must be true or false, and ${outcome}.`, holder.child(key).pointer);
  }
  return flag;
}
