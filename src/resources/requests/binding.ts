import type { Resource } from "../model.ts";
import type { FreshSource } from "./fresh-values.ts";
import type { Input } from "./inputs.ts";

/** Where the value of an input comes from when a request is sent. */
export type ValueSource =
  /** With `undefined`, the input is left out. */
  | { readonly kind: "fixed"; readonly value: unknown }
  | FreshSource
  /** A field of an item. An exclusive one is made for this request alone. */
  | {
      readonly kind: "resource";
      readonly resource: Resource;
      readonly fields: readonly string[];
      readonly isExclusive?: boolean;
      /** The input takes the whole record, as the server showed it. */
      readonly isWhole?: boolean;
    }
  /** An id of something unknown, which in a write must not be anybody's. */
  | { readonly kind: "unlikely" };

export type ResourceSource = Extract<ValueSource, { kind: "resource" }>;

/** An input outside the path, and what takes the place of its made-up value. */
export interface Binding {
  readonly input: Input;
  readonly source: ValueSource;
  /** Whether a refusal said that the input must be there. */
  readonly wasDemanded?: boolean;
}

/** As a binding's `field`, it asks for the whole record. */
export const WHOLE_RECORD = "/";
