import type { JsonObject } from "../data/values.ts";
import { UsageError } from "../model/errors.ts";
import type { Flags } from "./flags.ts";

/** The `parserSettings` that have flags of their own. */
export function documentFlags(flags: Flags): JsonObject {
  const roots = flags.all("ref-root");
  return {
    headers: Object.fromEntries(flags.all("spec-header").map((header) => splitHeader(header, "--spec-header"))),
    allowRemoteReferences: flags.text("allow-remote-refs"),
    referenceRoots: roots.length === 0 ? undefined : roots,
  };
}

export function splitHeader(header: string, flag: string): [string, string] {
  const [, name, value = ""] = /^([^:\s]+):\s*(.*)$/s.exec(header) ?? [];
  if (name === undefined) throw new UsageError(`${flag} takes a header such as "Authorization: Bearer …".`);
  return [name, value];
}
