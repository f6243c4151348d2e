import { lazy } from "../data/collections.ts";
import { pointerSteps, valueUnder } from "../data/pointer.ts";
import { InputError } from "../model/errors.ts";
import type { Warn } from "../model/report.ts";
import { routeName } from "../model/test-case.ts";
import type { ApiDocument, DocumentChanges, Operation } from "./document.ts";
import { splitPointer } from "./files/address.ts";
import { listOperations, type PathOperation } from "./path-items.ts";
import type { ReadContext } from "./read-context.ts";
import { DocumentOperation } from "./read-operation.ts";
import { UnresolvedReferenceError, unlessUnresolved } from "./references.ts";
import { takeSnapshot } from "./snapshot/snapshot.ts";
import { untestedParts } from "./untested.ts";

export function readDocument(context: ReadContext, changes?: DocumentChanges): ApiDocument {
  const { root, files, references, warn } = context;
  const written = listAllOperations(context);
  const taken = new Set<string>();
  const operations: Operation[] = written.map(
    (one) => new DocumentOperation(claimUniqueName(one, taken, warn), one, context),
  );
  const untested = lazy(() => untestedParts(written, context));
  const info = unlessUnresolved(() => references.part(root, "info"));
  return {
    title: info?.text("title") ?? files.main.name,
    source: files.main.name,
    written: root.value,
    operations,
    get untested() {
      return untested();
    },
    describePlace: (pointer) => files.describePlace(pointer),
    locate: (pointer) => {
      const { file, position } = files.locate(pointer);
      return { file, ...position };
    },
    findDescription: (pointer) => findDescription(pointer, context),
    snapshot: () => takeSnapshot(context),
    listFiles: () =>
      [...context.files.listAddresses().keys()].flatMap((file) =>
        typeof file === "string" ? [] : [file.name],
      ),
    changes,
  };
}

/** A broken reference to a path item hides whole operations, so it stops the run. */
function listAllOperations(context: ReadContext): PathOperation[] {
  try {
    return listOperations(context);
  } catch (thrown) {
    throw thrown instanceof UnresolvedReferenceError
      ? new InputError(`${thrown.message}.`)
      : thrown;
  }
}

function findDescription(pointer: string, { files }: ReadContext): string | undefined {
  const [, localPointer] = splitPointer(pointer);
  const description = valueUnder(files.findFileByPointer(pointer).root.value, [
    ...pointerSteps(localPointer),
    "description",
  ]);
  return typeof description === "string" ? description : undefined;
}

function claimUniqueName(
  { method, path, operation }: PathOperation,
  taken: Set<string>,
  warn: Warn,
): string {
  const methodAndPath = routeName({ method, path });
  const wanted = operation.text("operationId") || methodAndPath;
  let name = wanted;
  while (taken.has(name)) {
    name = `${name} (${methodAndPath})`;
  }
  if (name !== wanted) {
    warn(
      `The operationId "${wanted}" is taken, so this suite is named "${name}".`,
      operation.pointer,
    );
  }
  taken.add(name);
  return name;
}
