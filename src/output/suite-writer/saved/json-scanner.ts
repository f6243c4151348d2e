const LINE_FEED = 0x0a;
const SPACE = 0x20;
const QUOTE = 0x22;
const STAR = 0x2a;
const COMMA = 0x2c;
const SLASH = 0x2f;
const OPEN_LIST = 0x5b;
const BACKSLASH = 0x5c;
const CLOSE_LIST = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

type State =
  "code" | "string" | "escape" | "after-slash" | "line-comment" | "block-comment" | "after-star";

/** The bytes between two commas of the outermost object. */
interface JsonMember {
  readonly start: number;
  end: number;
  keyStart?: number;
}

/**
 * Finds where the members of the outermost object lie, block by block, in a file that may be too
 * large to parse.
 */
export class JsonScanner {
  readonly members: JsonMember[] = [];
  /** The offset after the opening brace. */
  headEnd = 0;
  private state: State = "code";
  private depth = 0;
  private blockOffset = 0;
  /** The offset of the last byte that was neither space nor part of a comment. */
  private lastCodeOffset = 0;
  private isClosed = false;
  private isBroken = false;

  constructor(private readonly startOffset: number) {}

  hasReadWholeObject(): boolean {
    return (
      this.isClosed && !this.isBroken && (this.state === "code" || this.state === "line-comment")
    );
  }

  scan(block: Uint8Array): void {
    const { blockOffset } = this;
    for (let index = blockOffset === 0 ? this.startOffset : 0; index < block.length; index++) {
      const byte = block[index] as number;
      if (this.state === "string") {
        this.readInString(byte, blockOffset + index);
      } else if (this.state !== "code") {
        this.state = this.findNextState(byte);
      } else if (byte > SPACE) {
        this.readInCode(byte, blockOffset + index);
      }
    }
    this.blockOffset += block.length;
  }

  private readInString(byte: number, offset: number): void {
    if (byte === BACKSLASH) {
      this.state = "escape";
    }
    if (byte !== QUOTE) {
      return;
    }
    this.state = "code";
    this.lastCodeOffset = offset;
  }

  private readInCode(byte: number, offset: number): void {
    if (byte === SLASH) {
      this.state = "after-slash";
      return;
    }
    if (this.depth <= 1) {
      this.readAtTop(byte, offset);
    }
    if (byte === QUOTE) {
      this.state = "string";
    } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
      this.depth++;
    } else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
      this.depth--;
    }
    this.lastCodeOffset = offset;
  }

  private readAtTop(byte: number, offset: number): void {
    const member = this.members.at(-1);
    if (member === undefined || this.depth < 1) {
      // Only the one opening brace may stand outside the object.
      this.isBroken ||= member !== undefined || byte !== OPEN_OBJECT;
      this.headEnd = offset + 1;
    } else if (byte === CLOSE_OBJECT) {
      member.end = this.lastCodeOffset + 1;
      this.isClosed = true;
    } else if (byte === COMMA) {
      member.end = offset;
    } else {
      member.keyStart ??= offset;
    }
    if (member === undefined || byte === COMMA) {
      this.members.push({ start: offset + 1, end: offset + 1 });
    }
  }

  private findNextState(byte: number): State {
    switch (this.state) {
      case "escape":
        return "string";
      case "line-comment":
        return byte === LINE_FEED ? "code" : "line-comment";
      case "after-slash":
        this.isBroken ||= byte !== SLASH && byte !== STAR;
        return byte === STAR ? "block-comment" : "line-comment";
      default:
        if (this.state === "after-star" && byte === SLASH) {
          return "code";
        }
        return byte === STAR ? "after-star" : "block-comment";
    }
  }
}
