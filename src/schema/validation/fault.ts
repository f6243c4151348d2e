import type { Schema } from "../../spec/schema.ts";

/** We cannot tell, as with a pattern that we cannot read. */
export const UNKNOWN = 1;
/** Some correct servers refuse the value, and others take it. */
export const DOUBTFUL = 2;
/** Every correct server refuses the value. */
export const CERTAIN = 3;

export type Certainty = typeof UNKNOWN | typeof DOUBTFUL | typeof CERTAIN;

export interface Fault {
  readonly schema: Schema;
  readonly keyword: string;
  /** A JSON pointer into the value. For a key that is missing or not allowed, it is that key's. */
  readonly path: string;
  readonly isAboutKey?: boolean;
  /** Which of the names under `required` or `dependentRequired` is broken. */
  readonly name?: string;
  readonly certainty: Certainty;
  /** The faults of each branch of a union, or of each reading of a text. */
  readonly branches?: readonly (readonly Fault[])[];
}

/** How sure it is that a value with these faults is refused; 0 if it has none. */
export function findHighestCertainty(faults: readonly Fault[]): number {
  let highest = 0;
  for (const fault of faults) {
    highest = Math.max(highest, fault.certainty);
  }
  return highest;
}

export function isAcceptable(faults: readonly Fault[]): boolean {
  return findHighestCertainty(faults) <= UNKNOWN;
}

export function weakened(faults: readonly Fault[], most: Certainty): Fault[] {
  return faults.map((fault) => (fault.certainty > most ? { ...fault, certainty: most } : fault));
}
