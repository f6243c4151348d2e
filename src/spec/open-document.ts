import type { LoadSettings } from "../config/load-settings.ts";
import { InputError } from "../model/errors.ts";
import type { Warn } from "../model/report.ts";
import { parseDraft } from "./drafts.ts";
import { isRemote } from "./files/address.ts";
import type { DocumentFiles } from "./files/document-files.ts";
import type { LocalFiles } from "./files/local-files.ts";
import { openFiles, openOverlay, type WrittenDocument } from "./files/open-files.ts";
import type { SourceFile } from "./files/source-file.ts";
import { InlineParts } from "./inline-parts.ts";
import type { Node } from "./node.ts";
import type { OverlayOptions } from "./overlay/apply-overlay.ts";
import type { ReadContext, Version } from "./read-context.ts";
import { References } from "./references.ts";
import { SchemaReader } from "./schema-reader.ts";
import { createOpenApi3Adapter, type VersionAdapter } from "./version-adapter.ts";
import { downloadReferenced } from "./written-references.ts";

const VERSIONS: readonly Version[] = ["2.0", "3.0", "3.1", "3.2"];

/**
 * Opens a document, with its overlays and whatever it refers to on the network. Its parts are read
 * later, as they are needed.
 */
export async function openDocument(
  input: WrittenDocument,
  settings: LoadSettings,
  warn: Warn,
): Promise<ReadContext> {
  const files = await openFiles(input, settings, warn);
  await addOverlays(files, await openOverlays(settings, warn), { limits: settings, warn });
  return createReadContext(files, settings, warn);
}

export function openOverlays(
  settings: LoadSettings,
  warn: Warn,
  local?: LocalFiles,
): Promise<SourceFile[]> {
  const paths = settings.overlays ?? [];
  return Promise.all(paths.map((path) => openOverlay(path, settings, warn, local)));
}

/** The library for JSONPath is loaded only for an overlay. */
export async function addOverlays(
  files: DocumentFiles,
  overlays: readonly SourceFile[],
  options: OverlayOptions,
): Promise<void> {
  for (const overlay of overlays) {
    const { applyOverlay } = await import("./overlay/apply-overlay.ts");
    await applyOverlay(overlay, files, options);
  }
}

export async function createReadContext(
  files: DocumentFiles,
  settings: LoadSettings,
  warn: Warn,
): Promise<ReadContext> {
  const { root, url } = files.main;
  const version = readVersion(files);
  const references = new References(files);
  if (isRemote(url) || settings.allowRemoteReferences) {
    await downloadReferenced(files, references);
  }
  const adapter =
    version === "2.0"
      ? await loadSwaggerAdapter(root, references, warn)
      : createOpenApi3Adapter(root, references);
  const dialect = version < "3.1" ? "legacy" : (parseDraft(root.text("jsonSchemaDialect")) ?? 2020);
  const inlineParts = new InlineParts();
  const schemas = new SchemaReader(references, dialect, warn, inlineParts);
  return {
    root,
    version,
    files,
    references,
    adapter,
    schemas,
    warn,
    cache: new Map(),
    inlineParts,
  };
}

/**
 * The upgrade needs Scalar's parser, which is slow to load, so other versions do not pay for it.
 */
async function loadSwaggerAdapter(
  root: Node,
  references: References,
  warn: Warn,
): Promise<VersionAdapter> {
  const { SwaggerAdapter } = await import("./swagger/swagger-adapter.ts");
  return new SwaggerAdapter(root, references, warn);
}

function readVersion(files: DocumentFiles): Version {
  const { root, name } = files.main;
  const key = ["openapi", "swagger", "swaggerVersion"].find(
    (candidate) => root.text(candidate) !== undefined,
  );
  if (key === undefined) {
    const problem = root.exists ? 'it has no "openapi" or "swagger" key' : "it is empty";
    throw new InputError(`${name} is not an OpenAPI document: ${problem}.`);
  }
  const written = root.text(key) ?? "";
  const [, major, minor = "0"] = /^\s*v?(\d+)(?:\.(\d+))?/.exec(written) ?? [];
  const version = VERSIONS.find((known) => known === `${major}.${minor}`);
  if (version !== undefined) {
    return version;
  }
  const place = files.describePlace(root.child(key).pointer);
  throw new InputError(
    `OpenAPI ${written} is not supported; ${VERSIONS.join(", ")} are (${place}).`,
  );
}
