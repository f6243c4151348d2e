import { tryParseJson } from "../../../data/json.ts";
import { type Bytes, readBlocks } from "../../file-bytes.ts";
import { LONGEST_KEY, type MapEntries, type MapEntry, measureByteOrderMark } from "./entries.ts";
import { JsonScanner } from "./json-scanner.ts";

const JSON_STRING = /^"(?:[^"\\]|\\.)*"/;

/**
 * Finds the members of the file's outermost object. It gives nothing for a file that is no JSON
 * object.
 */
export function findJsonEntries(bytes: Bytes): MapEntries | undefined {
  const scanner = new JsonScanner(measureByteOrderMark(bytes));
  for (const block of readBlocks(bytes)) {
    scanner.scan(block);
  }
  if (!scanner.hasReadWholeObject()) {
    return undefined;
  }

  const { members, headEnd } = scanner;
  // After a trailing comma, and in an empty object, the last stretch holds no member.
  const endsWithoutMember = members.at(-1)?.keyStart === undefined;
  const tailStart = (endsWithoutMember ? members.pop()?.start : members.at(-1)?.end) ?? headEnd;

  const entries: MapEntry[] = [];
  for (const { start, end, keyStart = start } of members) {
    const key = readKey(bytes, keyStart);
    if (key === undefined || keyStart >= end) {
      return undefined;
    }
    entries.push({ key, start, end });
  }
  return { entries, headEnd, tailStart };
}

function readKey(bytes: Bytes, start: number): string | undefined {
  const [quoted = ""] =
    JSON_STRING.exec(bytes.subarray(start, start + LONGEST_KEY).toString()) ?? [];
  const key = tryParseJson(quoted);
  return typeof key === "string" ? key : undefined;
}
