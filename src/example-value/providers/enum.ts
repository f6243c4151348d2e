import { isValid } from "../../schema/validation/validate.ts";
import type { Schema } from "../../spec/schema.ts";
import type { SchemaValueProvider } from "../schema-value-provider.ts";

const isBlank = (value: unknown): boolean => value === null || value === "";

export class EnumValueProvider implements SchemaValueProvider {
  readonly id = "enum";

  provide(schema: Schema, variationIndex: number): unknown {
    if (schema.enum === undefined) {
      return undefined;
    }
    let skipped = 0;
    // Null and the empty string may be read as no value, so they come last.
    for (const wantsBlank of [false, true]) {
      for (const value of schema.enum) {
        if (isBlank(value) !== wantsBlank || !isValid(schema, value)) {
          continue;
        }
        if (skipped === variationIndex) {
          return value;
        }
        skipped++;
      }
    }
    return undefined;
  }
}
