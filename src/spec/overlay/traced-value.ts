import { childPointer } from "../../data/pointer.ts";
import { isContainer, isNumeric, type JsonObject, own, setOwn } from "../../data/values.ts";
import { findSpelling, rememberSpelling } from "../../parsing/scalars.ts";
import type { Origin } from "../files/source-file.ts";

export type Entry = readonly [key: string, part: TracedValue];

/**
 * A value that knows where each of its parts was written. A change gives a new one, so that what a
 * YAML alias shares, or what a program has passed in, stays as it is.
 */
export class TracedValue {
  constructor(
    readonly value: unknown,
    readonly origin: Origin,
    /** How a number was written. */
    private readonly spelling?: string,
    /** Absent where all parts stand below `origin`. */
    private readonly parts?: ReadonlyMap<string, TracedValue>,
  ) {}

  child(key: string): TracedValue {
    const holder = isContainer(this.value) ? (this.value as JsonObject) : {};
    const value = own(holder, key);
    return (
      this.parts?.get(key) ??
      new TracedValue(
        value,
        { ...this.origin, pointer: childPointer(this.origin.pointer, key) },
        isNumeric(value) ? findSpelling(holder, key) : undefined,
      )
    );
  }

  descend(steps: readonly string[]): TracedValue {
    return steps.reduce<TracedValue>((holder, step) => holder.child(step), this);
  }

  /** Where the part under these keys is written, or else the nearest one that holds it. */
  findOrigin(steps: readonly string[]): Origin {
    let holder: TracedValue = this;
    for (const step of steps) {
      const part = holder.child(step);
      if (part.value === undefined) {
        break;
      }
      holder = part;
    }
    return holder.origin;
  }

  entries(): Entry[] {
    const keys = isContainer(this.value) ? Object.keys(this.value) : [];
    return keys.map((key) => [key, this.child(key)]);
  }

  /** This map or list with other parts. Those of a list are numbered anew. */
  withEntries(entries: Iterable<Entry>): TracedValue {
    const isList = Array.isArray(this.value);
    const holder = isList ? [] : {};
    const parts = new Map<string, TracedValue>();
    for (const [given, part] of entries) {
      const key = isList ? String(parts.size) : given;
      setOwn<unknown>(holder, key, part.value);
      parts.set(key, part);
      if (part.spelling !== undefined) {
        rememberSpelling(holder, key, part.spelling);
      }
    }
    return new TracedValue(holder, this.origin, undefined, parts);
  }
}
