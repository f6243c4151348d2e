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
export interface MapFrame {
  readonly head: string;
  readonly tail: string;
}

export function print(value: unknown, { format, indent }: FileStyle): string {
  return format === "YAML" ? printYaml(value) : `${stringifyJson(value, indent)}\n`;
}

/** Prints one entry of the file's map. In JSON that is all that stands between two commas. */
export function printEntry(key: string, value: unknown, { format, indent }: FileStyle): string {
  const map = { [key]: value };
  if (format === "YAML") {
    return printYaml(map);
  }
  const closing = indent === "" ? "}" : "\n}";
  return stringifyJson(map, indent).slice("{".length, -closing.length);
}

/**
 * Prints a suite's entry a few cases at a time, so that no text as large as the suite is held in
 * memory.
 */
export function* printSuiteEntry(
  key: string,
  suite: { testCases: readonly object[] },
  style: FileStyle,
): Iterable<string> {
  const printWith = (testCases: readonly unknown[]): string =>
    printEntry(key, { ...suite, testCases }, style);
  if (suite.testCases.length <= CASES_AT_ONCE) {
    yield printWith(suite.testCases.map(snapshotCase));
    return;
  }
  // The cases are the suite's last key, so a suite with zeros for cases shows what stands around
  // and between them.
  const sample = printWith([0]);
  const head = sample.slice(0, sample.lastIndexOf("0"));
  const tail = sample.slice(head.length + 1);
  const separator = printWith([0, 0]).slice(head.length + 1, -tail.length - 1);
  for (let start = 0; start < suite.testCases.length; start += CASES_AT_ONCE) {
    const batch = suite.testCases.slice(start, start + CASES_AT_ONCE).map(snapshotCase);
    yield start === 0 ? head : separator;
    yield printWith(batch).slice(head.length, -tail.length);
  }
  yield tail;
}

export function buildFrame({ format, indent }: FileStyle): MapFrame {
  if (format === "YAML") {
    return { head: "", tail: "" };
  }
  return { head: "{", tail: indent === "" ? "}\n" : "\n}\n" };
}

export function* joinEntries(
  entries: Iterable<string | Iterable<string>>,
  format: Format,
  { head, tail }: MapFrame,
): Iterable<string> {
  let isEmpty = true;
  yield head;
  for (const entry of entries) {
    if (!isEmpty && format === "JSON") {
      yield ",";
    }
    isEmpty = false;
    yield* typeof entry === "string" ? [entry] : entry;
  }
  const emptyTail = format === "YAML" ? "{}\n" : tail.trimStart();
  yield isEmpty ? emptyTail : tail;
}
