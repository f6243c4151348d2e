import "reflect-metadata";
import { parseAssignments } from "../config/assignments.ts";
import { readConfigFile, resolveConfig, type TestGeneratorExecutionOptions } from "../config/config.ts";
import { createContainer } from "../container.ts";
import type { Container } from "../model/container.ts";
import { UsageError } from "../model/errors.ts";
import { LOGGER, type Logger } from "../model/logger.ts";
import { documentFlags } from "./document-flags.ts";
import type { Flags } from "./flags.ts";
import { createLogger } from "./logger.ts";
import { runFlags } from "./run-flags.ts";

export interface Setup {
  readonly options: TestGeneratorExecutionOptions;
  readonly container: Container;
  readonly logger: Logger;
}

/** What every command starts from: the config file with the flags over it, and a container with the plugins. */
export async function setUp(flags: Flags): Promise<Setup> {
  const warnings: string[] = [];
  const options = optionsOf(flags, (message) => warnings.push(message));
  const logger = await createLogger(options.logLevel);
  for (const message of warnings) logger.warn(message);
  const container = createContainer().replace(LOGGER, logger);
  if (options.plugins.length > 0) await (await import("./plugin-host/host.ts")).hostPlugins(container, options.plugins);
  return { options, logger, container };
}

function optionsOf(flags: Flags, warn?: (message: string) => void): TestGeneratorExecutionOptions {
  const [configFile, specFile, [positional]] = [flags.text("config-file"), flags.text("spec-file"), flags.positionals];
  if (specFile !== undefined && positional !== undefined) {
    throw new UsageError(`The document is named twice: "${positional}", and "${specFile}" by --spec-file.`);
  }
  const assigned = (name: string) => parseAssignments(flags.all(name), `--${name}`);
  const fromFile = configFile === undefined ? {} : readConfigFile(configFile, warn);
  return resolveConfig(
    fromFile,
    { parserSettings: documentFlags(flags), run: runFlags(flags) },
    {
      specFile: specFile ?? positional,
      outputDir: flags.text("output-dir"),
      generator: flags.text("generator"),
      generatorOptions: assigned("generator-option"),
      testGenerationSettings: assigned("setting"),
      parserSettings: assigned("parser-setting"),
      plugins: flags.list("plugin"),
      coverageFile: flags.text("coverage-file"),
      alwaysWriteTests: flags.text("always-write-test"),
      logLevel: flags.text("log-level"),
    },
  );
}
