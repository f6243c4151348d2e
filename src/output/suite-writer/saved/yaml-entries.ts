import { tryParseJson } from "../../../data/json.ts";
import { type Bytes, readBlocks } from "../../file-bytes.ts";
import { type Entries, LONGEST_KEY, markLength } from "./entries.ts";

const [LINE_FEED, SPACE] = [0x0a, 0x20];
const KEY = /^("(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|[^\s"'#&*!|>%@`[\]{},?:<-][^#]*?) *:(?:\s|$)/;
const DOCUMENT_START = /^(%|--- *(#|$))/;

/** In a block map, each line without a margin starts an entry. Nothing is found in a file that is laid out otherwise. */
export function findYamlEntries(bytes: Bytes): Entries | undefined {
  const found: { key: string; start: number; end: number }[] = [];
  let comments: { start: number; end: number } | undefined;
  for (const start of findUnindentedLines(bytes)) {
    const ahead = bytes.subarray(start, start + LONGEST_KEY);
    const lineEnd = ahead.indexOf(LINE_FEED);
    const line = ahead.toString("utf8", 0, lineEnd < 0 ? undefined : lineEnd).trimEnd();
    const last = found.at(-1);
    const lead = comments?.end === start ? comments.start : start;
    if (line.startsWith("#")) comments = { start: lead, end: start + lineEnd + 1 };
    else if (!(last ? /^-( |$)/ : DOCUMENT_START).test(line)) {
      const key = readKey(line);
      if (key === undefined) return undefined;
      if (last) last.end = lead;
      found.push({ key, start: last ? lead : start, end: bytes.length });
    }
  }
  const headEnd = found[0]?.start ?? bytes.length;
  const isHeadPlain = headEnd <= 1 << 20 && !/^[ \t]+[^#\s]/m.test(bytes.subarray(0, headEnd).toString());
  return isHeadPlain ? { entries: found, headEnd, tailStart: bytes.length } : undefined;
}

function findUnindentedLines(bytes: Bytes): number[] {
  const starts: number[] = [];
  let offset = 0;
  let previous = LINE_FEED;
  for (const block of readBlocks(bytes)) {
    for (let i = offset === 0 ? markLength(bytes) : 0; i < block.length; i++) {
      const byte = block[i] as number;
      if (previous === LINE_FEED && byte > SPACE) starts.push(offset + i);
      previous = byte;
    }
    offset += block.length;
  }
  return starts;
}

function readKey(line: string): string | undefined {
  const written = KEY.exec(line)?.[1];
  if (written?.startsWith("'")) return written.slice(1, -1).replaceAll("''", "'");
  return written?.startsWith('"') ? (tryParseJson(written) as string | undefined) : written;
}
