import { token } from "../model/token.ts";
import type { Schema } from "../spec/schema.ts";

/** Offers valid values for some schemas. The first provider whose answer is valid wins. */
export interface SchemaValueProvider {
  readonly id: string;
  /** A value, or `undefined` to pass. Different indexes should give different values. */
  provide(schema: Schema, variationIndex: number): unknown;
}

/** The value providers, in order. */
export const VALUE_PROVIDER = token<SchemaValueProvider>("SchemaValueProvider");
