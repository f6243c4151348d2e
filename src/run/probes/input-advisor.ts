import type { Input } from "../../resources/requests/inputs.ts";
import type { Schema } from "../../spec/schema.ts";

/** What the run knows about the inputs of an operation. */
export interface InputAdvisor {
  /** Whether the valid request names a real item with it. */
  isBound(input: Input): boolean;
  findValidValue(schema: Schema): unknown;
  /** An ordinary value for an input that the valid request lacks. */
  chooseValue(input: Input): unknown;
  /** Nothing where the input names no item. */
  makeUnknownId(input: Input): unknown;
}
