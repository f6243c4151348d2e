import { tryParseJson } from "../../../data/json.ts";
import { type Bytes, readBlocks } from "../../file-bytes.ts";
import { LONGEST_KEY, type MapEntries, measureByteOrderMark } from "./entries.ts";

const LINE_FEED = 0x0a;
const SPACE = 0x20;
const KEY = /^("(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|[^\s"'#&*!|>%@`[\]{},?:<-][^#]*?) *:(?:\s|$)/;
const DOCUMENT_START = /^(%|--- *(#|$))/;
const LIST_ITEM = /^-( |$)/;
const INDENTED_CONTENT = /^[ \t]+[^#\s]/m;
const LONGEST_HEAD = 1 << 20;

/** A key of the outermost map. */
interface KeyLine {
  readonly key: string;
  readonly start: number;
  /** Where the comment lines directly above it start. They belong to its entry. */
  readonly commentStart: number;
}

/**
 * Finds the entries of a block map, where each unindented line starts one. It gives nothing for any
 * other layout.
 */
export function findYamlEntries(bytes: Bytes): MapEntries | undefined {
  const keyLines = findKeyLines(bytes);
  if (keyLines === undefined) {
    return undefined;
  }
  // The comments above the first key are about the whole file.
  const entries = keyLines.map(({ key, start, commentStart }, index) => ({
    key,
    start: index === 0 ? start : commentStart,
    end: keyLines[index + 1]?.commentStart ?? bytes.length,
  }));
  const headEnd = entries[0]?.start ?? bytes.length;
  const isHeadPlain =
    headEnd <= LONGEST_HEAD && !INDENTED_CONTENT.test(bytes.subarray(0, headEnd).toString());
  return isHeadPlain ? { entries, headEnd, tailStart: bytes.length } : undefined;
}

function findKeyLines(bytes: Bytes): KeyLine[] | undefined {
  const keyLines: KeyLine[] = [];
  let comments: { start: number; end: number } | undefined;
  for (const start of findUnindentedLines(bytes)) {
    const { line, end } = readLine(bytes, start);
    const commentStart = comments?.end === start ? comments.start : start;
    if (line.startsWith("#")) {
      comments = { start: commentStart, end };
      continue;
    }
    const harmlessLine = keyLines.length === 0 ? DOCUMENT_START : LIST_ITEM;
    if (harmlessLine.test(line)) {
      continue;
    }
    const key = readKey(line);
    if (key === undefined) {
      return undefined;
    }
    keyLines.push({ key, start, commentStart });
  }
  return keyLines;
}

function readLine(bytes: Bytes, start: number): { line: string; end: number } {
  const ahead = bytes.subarray(start, start + LONGEST_KEY);
  const length = ahead.indexOf(LINE_FEED);
  return {
    line: ahead.toString("utf8", 0, length < 0 ? undefined : length).trimEnd(),
    end: start + length + 1,
  };
}

function findUnindentedLines(bytes: Bytes): number[] {
  const starts: number[] = [];
  let offset = 0;
  let previous = LINE_FEED;
  for (const block of readBlocks(bytes)) {
    for (let i = offset === 0 ? measureByteOrderMark(bytes) : 0; i < block.length; i++) {
      const byte = block[i] as number;
      if (previous === LINE_FEED && byte > SPACE) {
        starts.push(offset + i);
      }
      previous = byte;
    }
    offset += block.length;
  }
  return starts;
}

function readKey(line: string): string | undefined {
  const written = KEY.exec(line)?.[1];
  if (written?.startsWith("'")) {
    return written.slice(1, -1).replaceAll("''", "'");
  }
  return written?.startsWith('"') ? (tryParseJson(written) as string | undefined) : written;
}
