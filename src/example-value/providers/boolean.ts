import { preferredKind } from "../../schema/derive.ts";
import type { Schema } from "../../spec/schema.ts";
import type { SchemaValueProvider } from "../schema-value-provider.ts";

export class BooleanValueProvider implements SchemaValueProvider {
  readonly id = "boolean";

  provide(schema: Schema, variationIndex: number): unknown {
    return preferredKind(schema) === "boolean" ? [true, false][variationIndex] : undefined;
  }
}
