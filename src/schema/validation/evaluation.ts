import type { Schema } from "../../spec/schema.ts";
import type { Certainty, Fault } from "./fault.ts";

/** Which way a value travels. It decides what `readOnly` and `writeOnly` mean. */
export type Direction = "request" | "response";

/** What the checks of keywords can ask of the validator while it looks at one value. */
export interface Evaluation {
  readonly direction: Direction;
  /** Records that the value breaks a keyword. */
  fail(schema: Schema, keyword: string, certainty?: Certainty): void;
  /** Records that the value has a key that it must not have, or lacks one that it must. */
  failKey(
    schema: Schema,
    keyword: string,
    key: string | number,
    name?: string,
    certainty?: Certainty,
  ): void;
  /** Records that no branch fits. */
  failUnion(schema: Schema, keyword: string, branches: readonly (readonly Fault[])[]): void;
  record(faults: readonly Fault[]): void;
  /** Checks the same value against one more schema. */
  apply(schema: Schema, value: unknown): void;
  /** Checks an item or a property. */
  descend(schema: Schema, value: unknown, key: string | number): void;
  /** The faults that `apply`, or with a key `descend`, would record. */
  probe(schema: Schema, value: unknown, key?: string | number): readonly Fault[];
  /**
   * Whether a schema that is being applied to this object says that the property travels only the
   * other way.
   */
  mayBeAbsent(name: string): boolean;
  /** Whether some of the value came as text. */
  readonly hasSeenText: boolean;
}
