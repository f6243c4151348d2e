import { InputError, messageOf } from "../model/errors.ts";
import type { Warn } from "../model/report.ts";
import type { ApiDocument, Operation } from "./document.ts";
import { Node } from "./node.ts";
import { DocumentOperation } from "./read-operation.ts";
import type { Reading } from "./reading.ts";
import { References } from "./references.ts";
import { type Dialect, SchemaReader } from "./schema-reader.ts";

const METHODS = new Set(["get", "put", "post", "delete", "options", "head", "patch", "trace"]);

/** Reads a parsed document. `source` names it in messages. */
export function readDocument(content: unknown, source: string, warn: Warn): ApiDocument {
  const root = new Node(content, "#");
  const describePlace = (pointer: string): string => `${source}${pointer}`;
  const references = new References(root, describePlace);
  const schemas = new SchemaReader(references, dialectOf(root, source), warn);
  const operations = readOperations({ root, references, schemas, warn, parts: new Map(), describePlace });
  return { title: root.child("info").text("title") ?? source, source, operations, untested: [], describePlace };
}

function dialectOf(root: Node, source: string): Dialect {
  const version = root.text("openapi");
  if (version === undefined) throw new InputError(`${source} is not an OpenAPI document: it has no "openapi" key.`);
  if (!/^3(\.|$)/.test(version)) throw new InputError(`${source}: OpenAPI ${version} is not supported.`);
  return /^3(\.0|$)/.test(version) ? "legacy" : "modern";
}

function readOperations(reading: Reading): Operation[] {
  const operations: Operation[] = [];
  const taken = new Set<string>();
  for (const [path, written] of reading.root.child("paths").entries()) {
    if (path.startsWith("x-")) continue;
    const item = followPathItem(written, reading);
    for (const method of item.keys().filter((key) => METHODS.has(key))) {
      const operation = item.child(method);
      const name = uniqueName(operation, `${method} ${path}`, taken, reading.warn);
      operations.push(new DocumentOperation(name, method.toUpperCase(), path, { item, operation }, reading));
    }
  }
  return operations;
}

function followPathItem(written: Node, reading: Reading): Node {
  try {
    return reading.references.follow(written);
  } catch (thrown) {
    throw new InputError(`${messageOf(thrown)}.`);
  }
}

function uniqueName(operation: Node, methodAndPath: string, taken: Set<string>, warn: Warn): string {
  const wanted = operation.text("operationId") || methodAndPath;
  let name = wanted;
  while (taken.has(name)) name = `${name} (${methodAndPath})`;
  if (name !== wanted)
    warn(`The operationId "${wanted}" is taken, so this suite is named "${name}".`, operation.pointer);
  taken.add(name);
  return name;
}
