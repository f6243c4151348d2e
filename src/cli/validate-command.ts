import { selectLoadSettings } from "../config/load-settings.ts";
import { printable } from "../data/escapes.ts";
import { counted } from "../data/words.ts";
import type { DocumentProblem, Severity } from "../lint/document-problem.ts";
import { lintDocument } from "../lint/lint-document.ts";
import { UsageError } from "../model/errors.ts";
import type { Flags } from "./flags.ts";
import { setUp } from "./setup.ts";

export async function validateCommand(flags: Flags): Promise<number> {
  const { options, logger } = await setUp(flags);
  if (options.specFile === undefined) {
    throw new UsageError("validate needs a document, or specFile in the config.");
  }
  const problems = await lintDocument({ path: options.specFile }, selectLoadSettings(options));
  const lines = problems.map((problem) => `${printable(formatProblem(problem))}\n`);
  if (lines.length > 0) {
    process.stdout.write(lines.join(""));
  }
  logger.info(`${countProblems(problems, "error")}, ${countProblems(problems, "warning")}.`);

  const failing = flags.has("strict")
    ? problems
    : problems.filter(({ severity }) => severity === "error");
  return failing.length > 0 ? 1 : 0;
}

/** In the form of a compiler's messages, which editors and CI systems link to their place. */
function formatProblem({
  file,
  line,
  column,
  severity,
  message,
  pointer,
}: DocumentProblem): string {
  return `${file}:${line}:${column}: ${severity}: ${message} (${pointer})`.replaceAll("\n", " ");
}

function countProblems(problems: readonly DocumentProblem[], wanted: Severity): string {
  return counted(problems.filter(({ severity }) => severity === wanted).length, wanted);
}
