import type { LoadSettings } from "../config/load-settings.ts";
import { compareText } from "../data/collections.ts";
import { describeError, InputError } from "../model/errors.ts";
import type { MediaType, Operation, Parameter } from "../spec/document.ts";
import type { WrittenDocument } from "../spec/files/open-files.ts";
import { openDocument } from "../spec/open-document.ts";
import type { ReadContext } from "../spec/read-context.ts";
import { readDocument } from "../spec/read-document.ts";
import { unlessUnresolved } from "../spec/references.ts";
import type { Schema } from "../spec/schema.ts";
import { findReferences } from "../spec/written-references.ts";
import { checkOwnExamples } from "./check-examples.ts";
import { checkSchemas } from "./check-schemas.ts";
import { checkStructure } from "./check-structure.ts";
import type { DocumentProblem, ReportProblem, Severity } from "./document-problem.ts";

/**
 * Everything that is wrong with a document, by file and line. Throws an `InputError` where it
 * cannot be read at all.
 */
export async function lintDocument(
  input: WrittenDocument,
  settings: LoadSettings,
): Promise<DocumentProblem[]> {
  const problems = new Map<string, { severity: Severity; message: string; pointer: string }>();
  const report: ReportProblem = (severity, message, pointer) => {
    problems.set(`${pointer} ${message}`, { severity, message, pointer });
  };
  const context = await openDocument(input, settings, (message, pointer = "#") =>
    report("warning", message, pointer),
  );
  checkReferences(context, report);
  const holders = readOperations(context).flatMap((operation) =>
    readParametersAndMediaTypes(operation, report),
  );
  for (const holder of holders) {
    checkOwnExamples(holder, report);
  }
  checkSchemas([...holders.map(({ schema }) => schema), ...readNamedSchemas(context)], report);
  await checkStructure(context, report);
  return [...problems.values()]
    .map(({ severity, message, pointer }): DocumentProblem => {
      const { file, position, pointer: local } = context.files.locate(pointer);
      return { severity, message, file, ...position, pointer: local };
    })
    .sort(compareByPosition);
}

function checkReferences({ files, references }: ReadContext, report: ReportProblem): void {
  for (const file of files.all()) {
    for (const { reference, from } of findReferences(file.root)) {
      const fault = references.whyUnresolved(reference, from);
      if (fault !== undefined) {
        report("error", `The reference "${reference}" ${fault}.`, from.child("$ref").pointer);
      }
    }
  }
}

/** A broken reference to a path item has been reported with the others. */
function readOperations(context: ReadContext): readonly Operation[] {
  try {
    return readDocument(context).operations;
  } catch (thrown) {
    if (thrown instanceof InputError) {
      return [];
    }
    throw thrown;
  }
}

/** Reading a part is what brings its warnings out. */
function readParametersAndMediaTypes(
  operation: Operation,
  report: ReportProblem,
): (Parameter | MediaType)[] {
  const readers: (() => readonly (Parameter | MediaType)[])[] = [
    () => operation.parameters,
    () => operation.requestBody?.content ?? [],
    () => operation.security.flatMap(() => []),
    ...operation.statuses.map(
      (status) => () => (status.startsWith("x-") ? [] : operation.responseContent(status)),
    ),
  ];
  return readers.flatMap((read) => {
    try {
      return unlessUnresolved(read) ?? [];
    } catch (thrown) {
      report("error", `${describeError(thrown)}.`, operation.pointer);
      return [];
    }
  });
}

function readNamedSchemas({ root, version, references, schemas }: ReadContext): Schema[] {
  const holder = unlessUnresolved(() =>
    version === "2.0"
      ? references.part(root, "definitions")
      : references.part(references.part(root, "components"), "schemas"),
  );
  return (holder?.entries() ?? []).map(([, node]) => schemas.read(node));
}

function compareByPosition(a: DocumentProblem, b: DocumentProblem): number {
  return (
    compareText(a.file, b.file) ||
    (a.line ?? 0) - (b.line ?? 0) ||
    (a.column ?? 0) - (b.column ?? 0)
  );
}
