import type { ParserSettings } from "../config/parser-settings.ts";
import { compareText } from "../data/collections.ts";
import { messageOf } from "../model/errors.ts";
import type { MediaType, Operation, Parameter } from "../spec/document.ts";
import { type DocumentInput, startReading } from "../spec/load-document.ts";
import { readDocument } from "../spec/read-document.ts";
import type { Reading } from "../spec/reading.ts";
import { unlessUnresolved } from "../spec/references.ts";
import type { Schema } from "../spec/schema.ts";
import { referencesIn } from "../spec/written-references.ts";
import { checkOwnExamples } from "./check-examples.ts";
import { checkSchemas } from "./check-schemas.ts";
import { checkStructure } from "./check-structure.ts";
import type { Finding, Report, Severity } from "./finding.ts";

/** Everything that is wrong with a document, by file and line. Throws an `InputError` where it cannot be read at all. */
export async function lintDocument(input: DocumentInput, settings: ParserSettings): Promise<Finding[]> {
  const noted = new Map<string, { severity: Severity; message: string; pointer: string }>();
  const report: Report = (severity, message, pointer) => {
    noted.set(`${pointer} ${message}`, { severity, message, pointer });
  };
  const reading = await startReading(input, settings, (message, pointer = "#") => report("warning", message, pointer));
  checkReferences(reading, report);
  const holders = operationsOf(reading).flatMap((operation) => partsOf(operation, report));
  for (const holder of holders) checkOwnExamples(holder, report);
  checkSchemas([...holders.map(({ schema }) => schema), ...namedSchemas(reading)], report);
  await checkStructure(reading, report);
  return [...noted.values()]
    .map(({ severity, message, pointer }): Finding => {
      const { file, position, pointer: local } = reading.files.placeOf(pointer);
      return { severity, message, file, ...position, pointer: local };
    })
    .sort(byPlace);
}

function checkReferences({ files, references }: Reading, report: Report): void {
  for (const file of files.all()) {
    for (const { reference, from } of referencesIn(file.root)) {
      const fault = references.faultOf(reference, from);
      if (fault !== undefined) report("error", `The reference "${reference}" ${fault}.`, from.child("$ref").pointer);
    }
  }
}

function operationsOf(reading: Reading): readonly Operation[] {
  return unlessUnresolved(() => readDocument(reading).operations) ?? [];
}

/** Reading a part is what brings its warnings out. */
function partsOf(operation: Operation, report: Report): (Parameter | MediaType)[] {
  const readers: (() => readonly (Parameter | MediaType)[])[] = [
    () => operation.parameters,
    () => operation.requestBody?.content ?? [],
    () => operation.security.flatMap(() => []),
    ...operation.statuses.map((status) => () => (status.startsWith("x-") ? [] : operation.responseContent(status))),
  ];
  return readers.flatMap((read) => {
    try {
      return unlessUnresolved(read) ?? [];
    } catch (thrown) {
      report("error", `${messageOf(thrown)}.`, operation.pointer);
      return [];
    }
  });
}

function namedSchemas({ root, version, references, schemas }: Reading): Schema[] {
  const holder = unlessUnresolved(() =>
    version === "2.0"
      ? references.part(root, "definitions")
      : references.part(references.part(root, "components"), "schemas"),
  );
  return (holder?.entries() ?? []).map(([, node]) => schemas.read(node));
}

function byPlace(a: Finding, b: Finding): number {
  return compareText(a.file, b.file) || (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}
