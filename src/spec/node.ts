import { childPointer } from "../data/pointer.ts";
import { isContainer, isNumeric, isObject, type JsonObject, own } from "../data/values.ts";
import { booleanIn, findSpelling } from "../parsing/scalars.ts";

/**
 * A value in the document as it was written, with its JSON pointer. Asking for a key that it lacks
 * gives a node that does not exist, never an error. A node that we put together may hold other
 * nodes, which keep their own pointers.
 */
export class Node {
  constructor(
    readonly value: unknown,
    readonly pointer: string,
  ) {}

  get exists(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  get(key: string): unknown {
    return isContainer(this.value) ? own(this.value as JsonObject, key) : undefined;
  }

  child(key: string): Node {
    const value = this.get(key);
    return value instanceof Node ? value : new Node(value, childPointer(this.pointer, key));
  }

  text(key: string): string | undefined {
    const value = this.get(key);
    if (typeof value === "string") {
      return value;
    }
    return isNumeric(value) ? findSpelling(this.value as object, key) : undefined;
  }

  flag(key: string): boolean | undefined {
    const value = this.get(key);
    if (typeof value === "string") {
      return booleanIn(value);
    }
    return typeof value === "boolean" ? value : undefined;
  }

  keys(): string[] {
    return isObject(this.value) ? Object.keys(this.value) : [];
  }

  entries(): [string, Node][] {
    return this.keys().map((key) => [key, this.child(key)]);
  }

  items(): Node[] {
    return Array.isArray(this.value)
      ? this.value.map((item, i) => new Node(item, `${this.pointer}/${i}`))
      : [];
  }
}
