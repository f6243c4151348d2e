import type { ParserSettings } from "../config/parser-settings.ts";
import { InputError } from "../model/errors.ts";
import type { Warn } from "../model/report.ts";
import type { ApiDocument } from "./document.ts";
import { parseDraft } from "./drafts.ts";
import { isRemote } from "./files/address.ts";
import type { DocumentFiles } from "./files/document-files.ts";
import { type DocumentInput, openFiles } from "./files/open-files.ts";
import { openApiLayout } from "./layout.ts";
import { readDocument } from "./read-document.ts";
import type { Reading, Version } from "./reading.ts";
import { References, UnresolvedReferenceError } from "./references.ts";
import { SchemaReader } from "./schema-reader.ts";
import { downloadReferenced } from "./written-references.ts";

export type { DocumentInput };

const VERSIONS: readonly Version[] = ["2.0", "3.0", "3.1", "3.2"];

export async function loadDocument(input: DocumentInput, settings: ParserSettings, warn: Warn): Promise<ApiDocument> {
  const reading = await startReading(input, settings, warn);
  try {
    return readDocument(reading);
  } catch (thrown) {
    // Behind a broken reference to a path item, not even the operations are known.
    throw thrown instanceof UnresolvedReferenceError ? new InputError(`${thrown.message}.`) : thrown;
  }
}

/** Opens a document, with whatever it refers to on the network. Its parts are read later, as they are needed. */
export async function startReading(input: DocumentInput, settings: ParserSettings, warn: Warn): Promise<Reading> {
  const files = await openFiles(input, settings, warn);
  const { root, url } = files.main;
  const version = versionOf(files);
  const references = new References(files);
  if (isRemote(url) || settings.allowRemoteReferences) await downloadReferenced(files, references);
  const layout =
    version === "2.0"
      ? new (await import("./swagger/swagger-layout.ts")).SwaggerLayout(root, references, warn)
      : openApiLayout(root, references);
  const dialect = version < "3.1" ? "legacy" : (parseDraft(root.text("jsonSchemaDialect")) ?? 2020);
  const schemas = new SchemaReader(references, dialect, warn);
  return { root, version, files, references, layout, schemas, warn, parts: new Map() };
}

function versionOf(files: DocumentFiles): Version {
  const { root, name } = files.main;
  const key = ["openapi", "swagger", "swaggerVersion"].find((candidate) => root.text(candidate) !== undefined);
  if (key === undefined) {
    const fault = root.exists ? 'it has no "openapi" or "swagger" key' : "it is empty";
    throw new InputError(`${name} is not an OpenAPI document: ${fault}.`);
  }
  const written = root.text(key) ?? "";
  const [, major, minor = "0"] = /^\s*v?(\d+)(?:\.(\d+))?/.exec(written) ?? [];
  const version = VERSIONS.find((known) => known === `${major}.${minor}`);
  if (version !== undefined) return version;
  const place = files.describePlace(root.child(key).pointer);
  throw new InputError(`OpenAPI ${written} is not supported; ${VERSIONS.join(", ")} are (${place}).`);
}
