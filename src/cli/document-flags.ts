import type { JsonObject } from "../data/values.ts";
import { UsageError } from "../model/errors.ts";
import type { Flags } from "./flags.ts";

/** The `parserSettings` that have flags of their own. */
export function documentFlags(flags: Flags): JsonObject {
  const roots = flags.all("ref-root");
  return {
    headers: Object.fromEntries(flags.all("spec-header").map(splitHeader)),
    allowRemoteReferences: flags.text("allow-remote-refs"),
    referenceRoots: roots.length === 0 ? undefined : roots,
  };
}

function splitHeader(header: string): [string, string] {
  const [, name, value = ""] = /^([^:\s]+):\s*(.*)$/s.exec(header) ?? [];
  if (name === undefined) throw new UsageError('--spec-header takes a header such as "Authorization: Bearer …".');
  return [name, value];
}
