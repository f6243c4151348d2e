import type { Schema } from "../spec/schema.ts";

// A large document has hundreds of thousands of schemas. With their results in `WeakMap`s, each run
// of the garbage collector has to go through all of them, however little there is to collect. So a
// schema holds its own results, in a private field, which no loop over its keywords sees and no
// copy of it takes along.

class ExistingObject {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: This is how a subclass adds its private field to an object.
    return target;
  }
}

class ResultHolder extends ExistingObject {
  readonly #results: unknown[] = new Array(functionCount);

  static findResults(schema: object): unknown[] {
    return #results in schema ? schema.#results : new ResultHolder(schema).#results;
  }
}

let functionCount = 0;

/**
 * Remembers a pure function's result for as long as the schema lives. Call it at the top level of a
 * module only.
 */
export function memoizeOnSchema<S extends Schema, V>(compute: (schema: S) => V): (schema: S) => V {
  const index = functionCount++;
  return (schema) => {
    const results = ResultHolder.findResults(schema);
    results[index] ??= compute(schema);
    return results[index] as V;
  };
}
