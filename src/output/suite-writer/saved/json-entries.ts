import { tryParseJson } from "../../../data/json.ts";
import { type Bytes, readBlocks } from "../../file-bytes.ts";
import { type Entries, type Entry, LONGEST_KEY, markLength } from "./entries.ts";

const [LINE_FEED, SPACE, QUOTE, STAR, COMMA, SLASH, BACKSLASH] = [0x0a, 0x20, 0x22, 0x2a, 0x2c, 0x2f, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_MAP, CLOSE_MAP] = [0x5b, 0x5d, 0x7b, 0x7d];
const [IN_CODE, IN_STRING, IN_ESCAPE, AFTER_SLASH, IN_LINE_COMMENT, IN_COMMENT, AFTER_STAR] = [0, 1, 2, 3, 4, 5, 6];

/** Nothing is found in a file that is no JSON object. */
export function findJsonEntries(bytes: Bytes): Entries | undefined {
  const scanner = new JsonScanner(markLength(bytes));
  for (const block of readBlocks(bytes)) scanner.scan(block);
  const { members, headEnd } = scanner;
  if (!scanner.isWhole()) return undefined;
  const hasSpareEnd = members.at(-1)?.keyStart === undefined;
  const tailStart = (hasSpareEnd ? members.pop()?.start : members.at(-1)?.end) ?? headEnd;
  const entries: Entry[] = [];
  for (const { start, end, keyStart = start } of members) {
    const [written = ""] = /^"(?:[^"\\]|\\.)*"/.exec(bytes.subarray(keyStart, keyStart + LONGEST_KEY).toString()) ?? [];
    const key = tryParseJson(written);
    if (typeof key !== "string" || keyStart >= end) return undefined;
    entries.push({ key, start, end });
  }
  return { entries, headEnd, tailStart };
}

/** Notes what lies between the commas of the outermost braces. */
class JsonScanner {
  readonly members: { start: number; end: number; keyStart?: number }[] = [];
  headEnd = 0;
  private state = IN_CODE;
  private depth = 0;
  private offset = 0;
  private lastCode = 0;
  private isClosed = false;
  private isBroken = false;

  constructor(private readonly start: number) {}

  isWhole(): boolean {
    return this.isClosed && !this.isBroken && (this.state === IN_CODE || this.state === IN_LINE_COMMENT);
  }

  scan(block: Uint8Array): void {
    let { state, depth, lastCode } = this;
    const { offset } = this;
    for (let i = offset === 0 ? this.start : 0; i < block.length; i++) {
      const byte = block[i] as number;
      if (state === IN_STRING) {
        if (byte === QUOTE) {
          state = IN_CODE;
          lastCode = offset + i;
        } else if (byte === BACKSLASH) state = IN_ESCAPE;
      } else if (state !== IN_CODE) state = this.stateAfter(state, byte);
      else if (byte === SLASH) state = AFTER_SLASH;
      else if (byte > SPACE) {
        if (depth <= 1) this.noteOuter(byte, depth, offset + i, lastCode);
        if (byte === QUOTE) state = IN_STRING;
        else if (byte === OPEN_MAP || byte === OPEN_LIST) depth++;
        else if (byte === CLOSE_MAP || byte === CLOSE_LIST) depth--;
        lastCode = offset + i;
      }
    }
    [this.state, this.depth, this.lastCode, this.offset] = [state, depth, lastCode, offset + block.length];
  }

  private stateAfter(state: number, byte: number): number {
    if (state === IN_ESCAPE) return IN_STRING;
    if (state === IN_LINE_COMMENT) return byte === LINE_FEED ? IN_CODE : state;
    if (state === AFTER_STAR && byte === SLASH) return IN_CODE;
    if (state !== AFTER_SLASH) return byte === STAR ? AFTER_STAR : IN_COMMENT;
    this.isBroken ||= byte !== SLASH && byte !== STAR;
    return byte === STAR ? IN_COMMENT : IN_LINE_COMMENT;
  }

  private noteOuter(byte: number, depth: number, at: number, lastCode: number): void {
    const member = this.members.at(-1);
    if (depth < 1 || member === undefined) {
      this.isBroken ||= member !== undefined || byte !== OPEN_MAP;
      this.headEnd = at + 1;
    } else if (byte === CLOSE_MAP) [member.end, this.isClosed] = [lastCode + 1, true];
    else if (byte === COMMA) member.end = at;
    else member.keyStart ??= at;
    if (member === undefined || byte === COMMA) this.members.push({ start: at + 1, end: at + 1 });
  }
}
