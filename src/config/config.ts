import * as v from "valibot";
import type { JsonObject } from "../data/values.ts";
import { token } from "../model/token.ts";
import { parseText } from "../parsing/parse-text.ts";
import { readText } from "../parsing/read-text.ts";
import type { Disagreements, None } from "./disagreements.ts";
import { choice, flag, map, nonEmptyText, section, textList } from "./fields.ts";
import {
  type TestGenerationSettings,
  testGenerationSettings,
  type WrittenGenerationSettings,
} from "./generation-settings.ts";
import { keepSpellings } from "./keep-spellings.ts";
import { mergeLayers } from "./merge-layers.ts";
import { parseOptions } from "./parse-options.ts";
import { type ParserSettings, parserSettings } from "./parser-settings.ts";
import { type ResourceSettings, resourceSettings } from "./resource-settings.ts";
import { type RunSettings, runSettings } from "./run-settings.ts";
import { dropUnknownKeys } from "./unknown-keys.ts";
import type { Written } from "./written.ts";

export const configSchema = section({
  $schema: v.optional(nonEmptyText),
  specFile: v.optional(nonEmptyText),
  overlays: v.optional(textList, []),
  outputDir: v.optional(nonEmptyText, "generated"),
  generator: v.optional(nonEmptyText, "test-suite-writer"),
  generatorOptions: v.optional(map(v.unknown()), {}),
  testGenerationSettings: v.optional(testGenerationSettings, {}),
  parserSettings: v.optional(parserSettings, {}),
  resources: v.optional(resourceSettings, {}),
  run: v.optional(runSettings, {}),
  plugins: v.optional(textList, []),
  coverageFile: v.optional(nonEmptyText),
  alwaysWriteTests: v.optional(flag, false),
  logLevel: v.optional(choice(["ALL", "TRACE", "DEBUG", "INFO", "WARN", "ERROR", "OFF"]), "INFO"),
});

/** The config as a user writes it: every key is optional. */
export interface Config
  extends Written<Omit<TestGeneratorExecutionOptions, "testGenerationSettings">> {
  testGenerationSettings?: WrittenGenerationSettings;
}

/** The resolved config, with every default filled in. */
export interface TestGeneratorExecutionOptions {
  $schema?: string;
  specFile?: string;
  overlays: string[];
  outputDir: string;
  generator: string;
  generatorOptions: Record<string, unknown>;
  testGenerationSettings: TestGenerationSettings;
  parserSettings: ParserSettings;
  resources: ResourceSettings;
  run: RunSettings;
  plugins: string[];
  coverageFile?: string;
  alwaysWriteTests: boolean;
  logLevel: "ALL" | "TRACE" | "DEBUG" | "INFO" | "WARN" | "ERROR" | "OFF";
}

// The types are declared, not inferred, so that the published ones hold nothing of valibot. A new
// setting goes into its schema and into the interface beside that, or these two fail to compile.
type _SchemasGiveTheDeclaredTypes = None<
  Disagreements<v.InferOutput<typeof configSchema>, TestGeneratorExecutionOptions, "config">
>;
type _ConfigTakesWhatSchemasTake = None<Exclude<v.InferInput<typeof configSchema>, Config>>;

/** The resolved config of the run that is going on. */
export const OPTIONS = token<TestGeneratorExecutionOptions>("Options");

export function isVerbose({ logLevel }: TestGeneratorExecutionOptions): boolean {
  return logLevel === "ALL" || logLevel === "TRACE" || logLevel === "DEBUG";
}

/** Resolves layers of config. A later one wins: maps merge deeply, and lists replace. */
export function resolveConfig(...layers: readonly object[]): TestGeneratorExecutionOptions {
  return parseOptions(configSchema, mergeLayers(layers), "Config");
}

/** Reads a config file, and checks it alone, so that an error names the file. */
export function readConfigFile(path: string, warn?: (message: string) => void): JsonObject {
  const content = mergeLayers([keepSpellings(parseText(readText(path, warn), path, warn))]);
  dropUnknownKeys(configSchema, content, (message) => warn?.(`${path}: ${message}`));
  parseOptions(configSchema, content, path);
  return content as JsonObject;
}
