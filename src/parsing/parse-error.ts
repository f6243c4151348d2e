/** The text cannot be read past `offset`. */
export class ParseError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** One parser refuses the syntax, so another may still make sense of the text. */
export class GrammarError extends ParseError {}
