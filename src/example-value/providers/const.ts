import type { Schema } from "../../spec/schema.ts";
import type { SchemaValueProvider } from "../schema-value-provider.ts";

export class ConstValueProvider implements SchemaValueProvider {
  readonly id = "const";

  provide(schema: Schema, variationIndex: number): unknown {
    return variationIndex === 0 ? schema.const : undefined;
  }
}
