import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { compareText } from "../../data/collections.ts";
import { isObject } from "../../data/values.ts";
import { InputError } from "../../model/errors.ts";
import type { TestSuite } from "../../model/test-case.ts";
import { LARGEST_FILE_READ_WHOLE, SavedFile } from "./saved/saved-file.ts";
import { SavedMap } from "./saved/saved-map.ts";
import { checkSuite, type DescribePlace, isBareSuite, isSuiteLike } from "./suite-format.ts";

/**
 * Reads the saved suites of a file, which holds one suite or a map of them, or of a folder of such
 * files.
 */
export function readSuiteFile(
  path: string,
  warn: (message: string) => void = () => {},
): TestSuite[] {
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  const paths = isFolder ? listSuiteFiles(path) : [path];
  const suites = paths.flatMap((file) => SavedFile.read(file, warn, readSuites));
  if (suites.length === 0) {
    throw new InputError(`${path} holds no test suite: nothing in it has "testCases".`);
  }
  return suites;
}

function listSuiteFiles(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => /\.(jsonc?|ya?ml)$/i.test(name));
  return names.sort(compareText).map((name) => join(folder, name));
}

function readSuites(file: SavedFile): TestSuite[] {
  const map = file.bytes.length > LARGEST_FILE_READ_WHOLE ? SavedMap.scan(file) : undefined;
  if (map && !map.entries.some(({ key }) => key === "testCases")) {
    return map.entries.flatMap((entry) => {
      const { value, place } = map.read(entry);
      return readEntry(entry.key, value, place);
    });
  }
  const place = file.describePlacesIn(file.whole);
  const content = file.takeValue(file.whole(), place);
  if (isBareSuite(content)) {
    return [checkSuite(content, undefined, place)];
  }
  return Object.entries(isObject(content) ? content : {}).flatMap(([key, value]) =>
    readEntry(key, value, place),
  );
}

function readEntry(key: string, value: unknown, place: DescribePlace): TestSuite[] {
  return isSuiteLike(value) ? [checkSuite(value, key, place)] : [];
}
