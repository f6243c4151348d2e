import type { TestGeneratorExecutionOptions } from "./config.ts";
import type { ParserSettings } from "./parser-settings.ts";
import type { RunSettings } from "./run-settings.ts";

/** How a document is read, and how its server is reached where it has to be downloaded. */
export interface LoadSettings extends ParserSettings {
  readonly run?: RunSettings;
  readonly overlays?: readonly string[];
  readonly changedSince?: string;
}

export function selectLoadSettings(options: TestGeneratorExecutionOptions): LoadSettings {
  const { parserSettings, run, overlays, testGenerationSettings } = options;
  return { ...parserSettings, run, overlays, changedSince: testGenerationSettings.changedSince };
}
