import "reflect-metadata";
import type { JsonSchema } from "@valibot/to-json-schema";
import { configSchema } from "../../src/config/config.ts";
import { GENERATOR_OPTIONS } from "../../src/output/generator-options.ts";
import { suiteSchema } from "../../src/output/suite-writer/suite-format.ts";
import { describeInput } from "./describe-input.ts";

/** The draft that editors know best. */
const $schema = "http://json-schema.org/draft-07/schema#";

const reference = (name: string): JsonSchema => ({ $ref: `#/definitions/${name}` });

/** The text of each file, by its path in the project. */
export function publishedSchemas(): Record<string, string> {
  const print = (schema: JsonSchema): string =>
    `${JSON.stringify({ $schema, ...schema }, null, 2)}\n`;
  return {
    "schemas/suites.schema.json": print(suiteFile()),
    "schemas/config.schema.json": print(configFile()),
  };
}

function suiteFile(): JsonSchema {
  return {
    title: "Test suites of openapi-testgen",
    description: "A map of suites by operation name, or one suite.",
    type: "object",
    if: { required: ["testCases"], properties: { testCases: { type: "array" } } },
    then: reference("suite"),
    else: {
      patternProperties: { "^(\\$|x-|_|\\.)": true },
      additionalProperties: reference("suite"),
    },
    definitions: { suite: describeInput(suiteSchema) },
  };
}

function configFile(): JsonSchema {
  const config = describeInput(configSchema);
  const ids = Object.keys(GENERATOR_OPTIONS);
  const withOptions = (schema: JsonSchema): JsonSchema => ({
    properties: { generatorOptions: schema },
  });
  return {
    title: "Config of openapi-testgen",
    ...config,
    properties: {
      ...config.properties,
      generator: { anyOf: [{ enum: ids }, config.properties?.generator ?? true] },
    },
    allOf: [
      ...ids.map((id) => ({
        if: { required: ["generator"], properties: { generator: { const: id } } },
        then: withOptions(reference(id)),
      })),
      // A flag may name the generator.
      {
        if: { not: { required: ["generator"] } },
        then: withOptions({ anyOf: [...ids.map(reference), true] }),
      },
    ],
    definitions: Object.fromEntries(
      Object.entries(GENERATOR_OPTIONS).map(([id, options]) => [id, describeInput(options)]),
    ),
  };
}
