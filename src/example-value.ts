// The subpath openapi-testgen/example-value: valid values for schemas, with none of the generator.
export {
  type ExampleValueOptions,
  SchemaExampleValueGeneratorFactory,
} from "./example-value/factory.ts";
export type { SchemaExampleValueGenerator } from "./example-value/generator.ts";
export type { SchemaValueProvider } from "./example-value/schema-value-provider.ts";
export type { Schema } from "./spec/schema.ts";
