import type { LoadSettings } from "../config/load-settings.ts";
import type { Warn } from "../model/report.ts";
import type { ApiDocument } from "./document.ts";
import type { WrittenDocument } from "./files/open-files.ts";
import { createReadContext, openDocument } from "./open-document.ts";
import { readDocument } from "./read-document.ts";
import { restoreSnapshot } from "./snapshot/snapshot.ts";

/** A snapshot is complete in itself, so neither overlays nor `changedSince` apply to it. */
export type DocumentInput = WrittenDocument | { readonly snapshot: string };

export async function loadDocument(
  input: DocumentInput,
  settings: LoadSettings,
  warn: Warn,
): Promise<ApiDocument> {
  if ("snapshot" in input) {
    const files = restoreSnapshot(input.snapshot, settings);
    return readDocument(await createReadContext(files, settings, warn));
  }
  const context = await openDocument(input, settings, warn);
  if (settings.changedSince === undefined) {
    return readDocument(context);
  }
  const { findChanges } = await import("./changes/find-changes.ts");
  const changes = await findChanges(settings.changedSince, {
    files: context.files,
    settings,
    warn,
  });
  return readDocument(context, changes);
}
