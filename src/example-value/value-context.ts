import type { ExampleValueSettings, ValueLimits } from "../config/example-value-settings.ts";
import type { Schema } from "../spec/schema.ts";

/**
 * What a value is for. On a `text` wire an empty object is nothing at all, and a `response` has
 * read-only parts.
 */
export type Purpose = "request" | "text" | "response";

/** What the builders of objects and arrays need. */
export interface ValueContext {
  readonly purpose: Purpose;
  readonly settings: ExampleValueSettings;
  readonly limits: ValueLimits;
  /** A valid value, or `undefined` where none is found. */
  valid(schema: Schema | false, variation?: number): unknown;
}
