import type { ParserSettings } from "./parser-settings.ts";
import type { RunSettings } from "./run-settings.ts";

/** How a document is read, and how its server is reached where it has to be downloaded. */
export interface LoadSettings extends ParserSettings {
  readonly run?: RunSettings;
}

export function selectLoadSettings(options: {
  parserSettings: ParserSettings;
  run: RunSettings;
}): LoadSettings {
  return { ...options.parserSettings, run: options.run };
}
