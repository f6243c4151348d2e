import { stringifyJson } from "../../../data/json.ts";
import { printYaml } from "./print-yaml.ts";

export type Format = "JSON" | "YAML";

/** How the text of a file looks. */
export interface Layout {
  readonly format: Format;
  /** One level of JSON; empty for a file on one line. */
  readonly indent: string;
}

/** What stands around the entries of a file's map. */
export interface Frame {
  readonly head: string;
  readonly tail: string;
}

export function print(value: unknown, { format, indent }: Layout): string {
  return format === "YAML" ? printYaml(value) : `${stringifyJson(value, indent)}\n`;
}

/** One entry of the file's map. In JSON that is all that stands between two commas. */
export function printEntry(key: string, value: unknown, { format, indent }: Layout): string {
  const map = { [key]: value };
  return format === "YAML" ? printYaml(map) : stringifyJson(map, indent).slice(1, indent === "" ? -1 : -2);
}

export function frameOf({ format, indent }: Layout): Frame {
  return format === "YAML" ? { head: "", tail: "" } : { head: "{", tail: indent === "" ? "}\n" : "\n}\n" };
}

export function* joinEntries(entries: Iterable<string>, format: Format, { head, tail }: Frame): Iterable<string> {
  let count = 0;
  yield head;
  for (const entry of entries) yield count++ > 0 && format === "JSON" ? `,${entry}` : entry;
  if (count > 0) yield tail;
  else yield format === "YAML" ? "{}\n" : tail.trimStart();
}
