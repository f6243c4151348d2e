import { printable } from "../data/escapes.ts";
import { counted } from "../data/words.ts";
import type { Finding, Severity } from "../lint/finding.ts";
import { lintDocument } from "../lint/lint-document.ts";
import { UsageError } from "../model/errors.ts";
import type { Flags } from "./flags.ts";
import { setUp } from "./setup.ts";

export async function validateCommand(flags: Flags): Promise<number> {
  const { options, logger } = await setUp(flags);
  if (options.specFile === undefined) throw new UsageError("validate needs a document, or specFile in the config.");
  const findings = await lintDocument({ path: options.specFile }, options.parserSettings);
  if (findings.length > 0) process.stdout.write(findings.map((finding) => `${printable(lineOf(finding))}\n`).join(""));
  logger.info(`${count(findings, "error")}, ${count(findings, "warning")}.`);
  return Number(findings.some(({ severity }) => severity === "error" || flags.has("strict")));
}

/** In the form of a compiler's messages, which editors and CI systems link to their place. */
function lineOf({ file, line, column, severity, message, pointer }: Finding): string {
  return `${file}:${line}:${column}: ${severity}: ${message} (${pointer})`.replaceAll("\n", " ");
}

function count(findings: readonly Finding[], wanted: Severity): string {
  return counted(findings.filter(({ severity }) => severity === wanted).length, wanted);
}
