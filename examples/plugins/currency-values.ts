import type { SchemaValueProvider, TestGenerationModule } from "openapi-testgen";

const CODES = ["EUR", "USD", "JPY"];

const currencyProvider: SchemaValueProvider = {
  id: "currency",
  provide: (schema, variationIndex) =>
    schema.format === "currency" ? CODES[variationIndex] : undefined,
};

export default {
  id: "currency",
  schemaValueProviders: () => [currencyProvider],
} satisfies TestGenerationModule;
