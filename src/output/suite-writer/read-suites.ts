import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { compareText } from "../../data/collections.ts";
import { DEFAULT_LIMITS } from "../../data/limits.ts";
import { describePosition } from "../../data/lines.ts";
import { parseWithPlaces } from "../../data/parse-text.ts";
import { readText } from "../../data/read-text.ts";
import { isObject } from "../../data/values.ts";
import { InputError } from "../../model/errors.ts";
import type { TestSuite } from "../../model/test-case.ts";
import { checkSuite, isBareSuite, isSuiteLike } from "./suite-format.ts";

/** The saved suites in a file, which holds one or a map of them, or in a folder of such files. */
export function readSuiteFile(path: string, warn?: (message: string) => void): TestSuite[] {
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  const names = isFolder ? readdirSync(path).filter((name) => /\.(jsonc?|ya?ml)$/i.test(name)) : [];
  const paths = isFolder ? names.sort(compareText).map((name) => join(path, name)) : [path];
  const suites = paths.flatMap((file) => suitesIn(file, warn));
  if (suites.length === 0) throw new InputError(`${path} holds no test suite: nothing in it has "testCases".`);
  return suites;
}

function suitesIn(path: string, warn?: (message: string) => void): TestSuite[] {
  const { value, locate } = parseWithPlaces(readText(path, warn), path, DEFAULT_LIMITS);
  const place = (pointer: string): string => describePosition(path, locate(pointer));
  if (isBareSuite(value)) return [checkSuite(value, undefined, place)];
  const entries = isObject(value) ? Object.entries(value) : [];
  return entries.filter(([, saved]) => isSuiteLike(saved)).map(([key, saved]) => checkSuite(saved, key, place));
}
