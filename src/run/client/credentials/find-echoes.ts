import { ESCAPINGS, type Escaping } from "./spellings.ts";

/** A value in a URL, in JSON, on a web page has been escaped three times. */
const MOST_LAYERS = 3;

export interface Wanted {
  readonly plain: ReadonlySet<string>;
  readonly base64: ReadonlySet<string>;
}

/**
 * Where a secret stands in a text. A `cut` one is the start of a secret at the end of a text that
 * was cut short.
 */
export interface Echo {
  readonly kind: "whole" | "cut";
  readonly start: number;
  readonly end: number;
}

/** Looks in the text, and in what it becomes as its escapes are undone, in any order. */
export function findEchoes(
  text: string,
  wanted: Wanted,
  isCut: boolean,
  layers: number = MOST_LAYERS,
): Echo[] {
  const echoes = [...findWhole(text, wanted), ...(isCut ? findCut(text, wanted) : [])];
  if (layers === 0) {
    return echoes;
  }
  return echoes.concat(
    ESCAPINGS.flatMap((escaping) => {
      const finished = isCut ? text.replace(escaping.unfinished, "") : text;
      const decoded = finished.replace(escaping.pattern, escaping.decode);
      const inner = decoded === text ? [] : findEchoes(decoded, wanted, isCut, layers - 1);
      if (inner.length === 0) {
        return [];
      }
      const origins = traceOrigins(finished, escaping);
      return inner.map(({ kind, start, end }) => ({
        kind,
        start: origins[start] ?? finished.length,
        end: kind === "cut" ? text.length : (origins[end] ?? finished.length),
      }));
    }),
  );
}

function* findWhole(text: string, { plain, base64 }: Wanted): Iterable<Echo> {
  for (const spelling of plain) {
    for (const start of findAll(text, spelling)) {
      yield { kind: "whole", start, end: start + spelling.length };
    }
  }
  for (const spelling of base64) {
    for (const start of findAll(text, spelling)) {
      // The characters on either side hold some bits of the secret too.
      const end = start + spelling.length;
      const before = /[\w+/-]/.test(text[start - 1] ?? "") ? 1 : 0;
      const after = /^[\w+/-]?={0,2}/.exec(text.slice(end, end + 3))?.[0].length ?? 0;
      yield { kind: "whole", start: start - before, end: end + after };
    }
  }
}

function* findAll(text: string, part: string): Iterable<number> {
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) {
    yield at;
  }
}

function* findCut(text: string, { plain, base64 }: Wanted): Iterable<Echo> {
  for (const spelling of [...plain, ...base64]) {
    const first = spelling.charAt(0);
    let start = text.indexOf(first, Math.max(0, text.length - spelling.length + 1));
    while (start >= 0 && !spelling.startsWith(text.slice(start))) {
      start = text.indexOf(first, start + 1);
    }
    if (start >= 0) {
      yield { kind: "cut", start, end: text.length };
    }
  }
}

/** For each character of the decoded text, where it starts in the escaped one. */
function traceOrigins(text: string, { pattern, decode }: Escaping): number[] {
  const origins: number[] = [];
  let next = 0;
  for (const { 0: escaped, index } of text.matchAll(pattern)) {
    while (next < index) {
      origins.push(next++);
    }
    const decoded = decode(escaped);
    if (decoded === escaped) {
      continue;
    }
    origins.push(...new Array<number>(decoded.length).fill(index));
    next = index + escaped.length;
  }
  while (next < text.length) {
    origins.push(next++);
  }
  return origins;
}
