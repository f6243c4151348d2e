import "reflect-metadata";
import { existsSync } from "node:fs";
import {
  readConfigFile,
  resolveConfig,
  type TestGeneratorExecutionOptions,
} from "../config/config.ts";
import { dropUnknownKeys } from "../config/unknown-keys.ts";
import { createContainer } from "../container.ts";
import { own } from "../data/values.ts";
import type { Container } from "../model/container.ts";
import { LOGGER, type Logger } from "../model/logger.ts";
import type { Warn } from "../model/report.ts";
import { GENERATOR_OPTIONS } from "../output/generator-options.ts";
import { readFlagLayers, readSpecFile } from "./config-flags.ts";
import type { Flags } from "./flags.ts";
import { createLogger } from "./logger.ts";

/** The file that `init` writes. */
export const DEFAULT_CONFIG_FILE = "openapi-testgen.yaml";

export interface Setup {
  readonly options: TestGeneratorExecutionOptions;
  readonly container: Container;
  readonly logger: Logger;
  readonly configFile: string | undefined;
}

interface SetupChoices {
  /** Whether the default config file stands in where neither a document nor a config is named. */
  readonly readsDefaultConfig?: boolean;
}

/**
 * What every command starts from: the config file with the flags over it, and a container with the
 * plugins.
 */
export async function setUp(
  flags: Flags,
  { readsDefaultConfig = true }: SetupChoices = {},
): Promise<Setup> {
  const usesDefaultConfig =
    readsDefaultConfig && namesNoInput(flags) && existsSync(DEFAULT_CONFIG_FILE);
  const configFile = usesDefaultConfig ? DEFAULT_CONFIG_FILE : flags.text("config-file");

  // The config sets the log level, so its warnings have to wait for the logger.
  const warnings: string[] = [];
  const options = resolveOptions(flags, configFile, (message) => warnings.push(message));
  const logger = await createLogger(options.logLevel);
  if (usesDefaultConfig) {
    logger.info(`Using ${DEFAULT_CONFIG_FILE}.`);
  }
  for (const message of warnings) {
    logger.warn(message);
  }

  const container = createContainer().replace(LOGGER, logger);
  if (options.plugins.length > 0) {
    const { hostPlugins } = await import("./plugin-host/host.ts");
    await hostPlugins(container, options.plugins);
  }
  return { options, logger, container, configFile };
}

function namesNoInput(flags: Flags): boolean {
  return readSpecFile(flags) === undefined && flags.text("config-file") === undefined;
}

function resolveOptions(
  flags: Flags,
  configFile: string | undefined,
  warn: Warn,
): TestGeneratorExecutionOptions {
  const flagLayers = readFlagLayers(flags);
  if (configFile === undefined) {
    return resolveConfig(...flagLayers);
  }

  const fileLayer = readConfigFile(configFile, warn);
  const { generator, plugins } = resolveConfig(fileLayer, ...flagLayers);
  // A plugin may replace a built-in generator with one that has more options.
  const generatorSchema = plugins.length === 0 ? own(GENERATOR_OPTIONS, generator) : undefined;
  if (generatorSchema !== undefined) {
    const report = (message: string): void =>
      warn(`${configFile}: generatorOptions of ${generator}: ${message}`);
    dropUnknownKeys(generatorSchema, fileLayer.generatorOptions, report);
  }
  // What the file excludes may be dangerous, so the flag adds to that list where others replace
  // theirs.
  const exclude = [
    ...resolveConfig(fileLayer).testGenerationSettings.exclude,
    ...flags.all("exclude"),
  ];
  const excludeLayer =
    flags.all("exclude").length > 0 ? { testGenerationSettings: { exclude } } : {};
  return resolveConfig(fileLayer, ...flagLayers, excludeLayer);
}
