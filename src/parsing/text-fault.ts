/** The text cannot be read past `offset`. */
export class TextFault extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** A fault of grammar, so another parser may still make sense of the text. */
export class SyntaxFault extends TextFault {}
