import type { JsonObject } from "../data/values.ts";
import type { Flags } from "./flags.ts";

/** The `parserSettings` that have flags of their own. */
export function documentFlags(flags: Flags): JsonObject {
  return {
    headers: flags.headers("spec-header"),
    allowRemoteReferences: flags.text("allow-remote-refs"),
    referenceRoots: flags.list("ref-root"),
  };
}
