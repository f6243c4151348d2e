import { lazy } from "../data/collections.ts";
import { tryParseJson } from "../data/json.ts";
import { valueUnder } from "../data/pointer.ts";
import type { Operation } from "../spec/document.ts";
import type { ArtifactContext } from "./artifact-generator.ts";

/** Where a JSON file lists its entries, and how an entry names its operation. */
export interface SavedEntries {
  readonly list: readonly string[];
  readRoute(entry: unknown): string;
}

/** Keeps the operations that a JSON file has, where it is about to be written anew. */
export function keepSavedOperations(
  fileName: string,
  { list, readRoute }: SavedEntries,
  { files, keepSaved }: ArtifactContext,
): void {
  const routes = lazy(() => {
    const entries = valueUnder(tryParseJson(files.read(fileName) ?? ""), list);
    return new Set(Array.isArray(entries) ? entries.map(readRoute) : []);
  });
  keepSaved?.(({ method, path }: Operation) => routes().has(`${method} ${path}`));
}
