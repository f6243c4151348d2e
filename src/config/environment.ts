import { UsageError } from "../model/errors.ts";
import { ENVIRONMENT_REFERENCE } from "./environment-reference.ts";

export const listVariables = (text: string): string[] =>
  [...text.matchAll(ENVIRONMENT_REFERENCE)].map(([, name = ""]) => name);

export function replaceVariables(text: string, replace: (name: string) => string): string {
  return text.replace(ENVIRONMENT_REFERENCE, (_, name: string) => replace(name));
}

/**
 * The text with each `${env:NAME}` filled in. An empty variable counts as unset: CI gives that for
 * a missing secret.
 */
export function fromEnvironment(text: string): string | { reason: string } {
  const unset = listVariables(text).find((name) => !process.env[name]);
  if (unset !== undefined) {
    return { reason: `The environment variable ${unset} is not set.` };
  }
  return replaceVariables(text, (name) => process.env[name] ?? "");
}

/** Like `fromEnvironment`, for a setting that the run cannot do without. */
export function requireEnvironment(text: string, setting: string): string {
  const filled = fromEnvironment(text);
  if (typeof filled === "string") {
    return filled;
  }
  throw new UsageError(`${setting}: ${filled.reason}`);
}
