import { lazy } from "../../data/collections.ts";

const ALPHANUMERIC = [..."abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890"];

/** Those that travel best come first. */
const PUNCTUATION = [..."-_!@$*~.:+=,;()#%&?^|[]{}<>'`\"/\\ "];

/**
 * The characters that one position of a pattern accepts. The runtime's engine decides, one
 * character at a time.
 */
export class CharSet {
  private readonly regex: RegExp;
  private readonly ascii = new Int8Array(128);

  /** Its members in printable ASCII, best first; failing those, a few others. */
  readonly members = lazy((): readonly string[] => {
    const printable = [...ALPHANUMERIC, ...PUNCTUATION].filter((char) => this.has(char));
    return printable.length > 0 ? printable : this.rareMembers();
  });

  constructor(
    readonly source: string,
    flags: string,
  ) {
    this.regex = new RegExp(`^${source}$`, `u${flags}`);
  }

  has(char: string): boolean {
    const code = char.charCodeAt(0);
    if (code >= 128) {
      return this.regex.test(char);
    }
    this.ascii[code] ||= this.regex.test(char) ? 1 : -1;
    return this.ascii[code] === 1;
  }

  private rareMembers(): string[] {
    const found: string[] = [];
    for (let code = 0; code < 0x20000 && found.length < 10; code++) {
      const char = String.fromCodePoint(code);
      if ((code < 0xd800 || code > 0xdfff) && this.has(char)) {
        found.push(char);
      }
    }
    return found;
  }
}

/** Characters to try where one is wanted that a pattern does not know. */
export const CANDIDATE_CHARS: readonly string[] = [
  ..."!aA0",
  ...PUNCTUATION,
  ...ALPHANUMERIC,
  ..."☃é\n\t\u0001😀",
];

export function isAlphanumeric(char: string): boolean {
  return /^[a-zA-Z0-9]$/.test(char);
}
