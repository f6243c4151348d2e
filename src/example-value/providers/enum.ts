import { isValid } from "../../schema/validation/validate.ts";
import type { Schema } from "../../spec/schema.ts";
import type { SchemaValueProvider } from "../schema-value-provider.ts";

const isBlank = (value: unknown): boolean => value === null || value === "";

export class EnumValueProvider implements SchemaValueProvider {
  readonly id = "enum";

  provide(schema: Schema, variationIndex: number): unknown {
    if (schema.enum === undefined) return undefined;
    let skipped = 0;
    for (const blank of [false, true]) {
      for (const value of schema.enum) {
        if (isBlank(value) === blank && isValid(schema, value) && skipped++ === variationIndex) return value;
      }
    }
    return undefined;
  }
}
