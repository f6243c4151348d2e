import type { Warn } from "../model/report.ts";
import type { Node } from "./node.ts";
import type { References } from "./references.ts";
import type { SchemaReader } from "./schema-reader.ts";

/** What every reader of a document's parts needs. */
export interface Reading {
  readonly root: Node;
  readonly references: References;
  readonly schemas: SchemaReader;
  readonly warn: Warn;
  /** What was read from each node, so that a shared parameter, body or response is one object. */
  readonly parts: Map<unknown, unknown>;
  describePlace(pointer: string): string;
}

/** Follows `written` to its definition, and reads that once. */
export function readShared<T>(written: Node, reading: Reading, read: (node: Node) => T): T {
  const node = reading.references.follow(written);
  if (typeof node.value !== "object" || node.value === null) return read(node);
  if (!reading.parts.has(node.value)) reading.parts.set(node.value, read(node));
  return reading.parts.get(node.value) as T;
}
