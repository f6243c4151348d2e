import type { Schema } from "../../../spec/schema.ts";

/** A JSON value of an answer, with the schema to hold it against. */
export interface JudgedValue {
  /** What a sentence calls it, such as `The body` or `Line 3`. */
  readonly label: string;
  /** `undefined` where the text is not JSON. */
  readonly value: unknown;
  readonly schema: Schema;
  /** Where the document has the schema, or the reference to it. */
  readonly slot: string;
}
