import { stringifyJson } from "../../../data/json.ts";
import { snapshotCase } from "../../../providers/deferred-body.ts";
import { printYaml } from "./print-yaml.ts";

const CASES_AT_ONCE = 32;

export type Format = "JSON" | "YAML";

/** How the text of a file looks. */
export interface FileStyle {
  readonly format: Format;
  /** One level of indentation in JSON. It is empty for a file on one line. */
  readonly indent: string;
}

/** What stands around the entries of a file's map. */
export interface Frame {
  readonly head: string;
  readonly tail: string;
}

export function print(value: unknown, { format, indent }: FileStyle): string {
  return format === "YAML" ? printYaml(value) : `${stringifyJson(value, indent)}\n`;
}

/** One entry of the file's map. In JSON that is all that stands between two commas. */
export function printEntry(key: string, value: unknown, { format, indent }: FileStyle): string {
  const map = { [key]: value };
  return format === "YAML" ? printYaml(map) : stringifyJson(map, indent).slice(1, indent === "" ? -1 : -2);
}

/** A suite's entry, a few cases at a time, so that no text as large as the suite is held. Its cases are its last key. */
export function* printSuiteEntry(
  key: string,
  suite: { testCases: readonly object[] },
  style: FileStyle,
): Iterable<string> {
  const printWith = (testCases: readonly unknown[]): string => printEntry(key, { ...suite, testCases }, style);
  if (suite.testCases.length <= CASES_AT_ONCE) return yield printWith(suite.testCases.map(snapshotCase));
  const sample = printWith([0]);
  const [head, tail] = [sample.slice(0, sample.lastIndexOf("0")), sample.slice(sample.lastIndexOf("0") + 1)];
  const separator = printWith([0, 0]).slice(head.length + 1, -tail.length - 1);
  for (let i = 0; i < suite.testCases.length; i += CASES_AT_ONCE) {
    yield i === 0 ? head : separator;
    yield printWith(suite.testCases.slice(i, i + CASES_AT_ONCE).map(snapshotCase)).slice(head.length, -tail.length);
  }
  yield tail;
}

export function buildFrame({ format, indent }: FileStyle): Frame {
  return format === "YAML" ? { head: "", tail: "" } : { head: "{", tail: indent === "" ? "}\n" : "\n}\n" };
}

export function* joinEntries(
  entries: Iterable<string | Iterable<string>>,
  format: Format,
  { head, tail }: Frame,
): Iterable<string> {
  let count = 0;
  yield head;
  for (const entry of entries) {
    if (count++ > 0 && format === "JSON") yield ",";
    yield* typeof entry === "string" ? [entry] : entry;
  }
  if (count > 0) yield tail;
  else yield format === "YAML" ? "{}\n" : tail.trimStart();
}
