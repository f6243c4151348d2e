import { existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type { LoadSettings } from "../../config/load-settings.ts";
import { InputError, UsageError } from "../../model/errors.ts";
import type { Warn } from "../../model/report.ts";
import { routeName } from "../../model/test-case.ts";
import type { Difference, DocumentChanges, Operation } from "../document.ts";
import { isRemote, publicUrl } from "../files/address.ts";
import type { DocumentFiles } from "../files/document-files.ts";
import { openFiles, parseHttpUrl } from "../files/open-files.ts";
import { addOverlays, createReadContext, openOverlays } from "../open-document.ts";
import type { ReadContext } from "../read-context.ts";
import { readDocument } from "../read-document.ts";
import { findDifferences } from "./compare-definitions.ts";
import { GitRevision } from "./git-revision.ts";
import { defineOperation } from "./operation-definition.ts";

const NEW_OPERATION: Difference = { what: "the operation is new", pointer: undefined };

/** What is wrong with the old document is nobody's to mend. */
const ignore: Warn = () => {};

/** The document of today, and how it was read. */
export interface CurrentDocument {
  readonly files: DocumentFiles;
  readonly settings: LoadSettings;
  readonly warn: Warn;
}

interface Side {
  readonly context: ReadContext;
  readonly byRoute: ReadonlyMap<string, Operation>;
}

/** Compares a document with `base`: another document, or a git revision of this one. */
export async function findChanges(
  base: string,
  current: CurrentDocument,
): Promise<DocumentChanges> {
  const url = parseHttpUrl(base);
  const isDocument =
    /^(https?:|file:|-$)/i.test(base) || (existsSync(base) && !statSync(base).isDirectory());
  const before = isDocument
    ? await readOtherDocument(base, url, current)
    : await readRevision(base, current);
  // This is a reading of its own, or operations that are not tested would bring their warnings.
  const now = await readSide(current.files, current.settings);
  const removed = [...(before?.byRoute ?? [])].filter(([route]) => !now.byRoute.has(route));
  return {
    base: url === undefined ? base : publicUrl(url),
    changed: compareSides(now, before),
    removed: removed.map(([, { name }]) => name),
  };
}

function compareSides(now: Side, before: Side | undefined): Map<string, Difference> {
  const changed = new Map<string, Difference>();
  const kept = [...now.byRoute].flatMap(([route, operation]) => {
    const old = before?.byRoute.get(route);
    if (before === undefined || old === undefined) {
      changed.set(operation.name, NEW_OPERATION);
      return [];
    }
    const both = [
      defineOperation(operation, now.context),
      defineOperation(old, before.context),
    ] as const;
    return [{ name: operation.name, both }];
  });
  const differences = findDifferences(kept.map(({ both }) => both));
  for (const [index, { name }] of kept.entries()) {
    const difference = differences[index];
    if (difference !== undefined) {
      changed.set(name, difference);
    }
  }
  return changed;
}

async function readSide(files: DocumentFiles, settings: LoadSettings): Promise<Side> {
  const context = await createReadContext(files, settings, ignore);
  const { operations } = readDocument(context);
  return { context, byRoute: new Map(operations.map((one) => [routeName(one), one])) };
}

/** It gets today's overlays, so that only the documents are compared. */
async function readOtherDocument(
  path: string,
  url: URL | undefined,
  { files: { main, overlays }, settings }: CurrentDocument,
): Promise<Side> {
  const isOtherOrigin = isRemote(main.url) && url?.origin !== main.url.origin;
  const own = isOtherOrigin ? { ...settings, headers: {} } : settings;
  const files = await openFiles({ path }, own, ignore);
  await addOverlays(files, overlays, { limits: own, warn: ignore, original: main.url });
  return readSide(files, own);
}

/** Nothing where the document was missing or broken then, as before the commit that mends it. */
async function readRevision(
  name: string,
  { files: { main }, settings, warn }: CurrentDocument,
): Promise<Side | undefined> {
  const path = isRemote(main.url) ? undefined : fileURLToPath(main.url);
  if (path === undefined || !statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new UsageError(
      `--changed-since: "${name}" is no file, and only a document that is a file has git revisions.`,
    );
  }
  const revision = GitRevision.open(name, dirname(path));
  try {
    const files = await openFiles({ path: main.name }, settings, ignore, revision);
    const paths = settings.overlays?.filter((overlay) => revision.has(overlay));
    const overlays = await openOverlays({ ...settings, overlays: paths }, ignore, revision);
    await addOverlays(files, overlays, { limits: settings, warn: ignore });
    return await readSide(files, settings);
  } catch (thrown) {
    if (!(thrown instanceof InputError)) {
      throw thrown;
    }
    warn(
      `Every operation counts as new, since the document of ${name} is unusable. ${thrown.message}`,
    );
    return undefined;
  }
}
