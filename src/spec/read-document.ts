import { lazy } from "../data/collections.ts";
import { InputError } from "../model/errors.ts";
import type { Warn } from "../model/report.ts";
import type { ApiDocument, Operation } from "./document.ts";
import type { Node } from "./node.ts";
import { type PathOperation, pathOperations } from "./path-items.ts";
import { DocumentOperation } from "./read-operation.ts";
import type { Reading } from "./reading.ts";
import { UnresolvedReferenceError, unlessUnresolved } from "./references.ts";
import { needsWholeQueryString, untestedParts } from "./untested.ts";

export function readDocument(reading: Reading): ApiDocument {
  const { root, files, references, warn } = reading;
  const written = listOperations(reading);
  const taken = new Set<string>();
  const operations: Operation[] = written
    .filter((one) => !needsWholeQueryString(one, reading))
    .map((one) => new DocumentOperation(uniqueName(one, taken, warn), one, reading));
  const untested = lazy(() => untestedParts(written, reading));
  const info: Node | undefined = unlessUnresolved(() => references.part(root, "info"));
  return {
    title: info?.text("title") ?? files.main.name,
    source: files.main.name,
    operations,
    get untested() {
      return untested();
    },
    describePlace: (pointer) => files.describePlace(pointer),
  };
}

/** Behind a broken reference to a path item, not even the operations are known. */
function listOperations(reading: Reading): PathOperation[] {
  try {
    return pathOperations(reading);
  } catch (thrown) {
    throw thrown instanceof UnresolvedReferenceError ? new InputError(`${thrown.message}.`) : thrown;
  }
}

function uniqueName({ method, path, operation }: PathOperation, taken: Set<string>, warn: Warn): string {
  const methodAndPath = `${method.toLowerCase()} ${path}`;
  const wanted = operation.text("operationId") || methodAndPath;
  let name = wanted;
  while (taken.has(name)) name = `${name} (${methodAndPath})`;
  if (name !== wanted) {
    warn(`The operationId "${wanted}" is taken, so this suite is named "${name}".`, operation.pointer);
  }
  taken.add(name);
  return name;
}
