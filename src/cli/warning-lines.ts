import { groupBy } from "../data/collections.ts";
import { counted } from "../data/words.ts";
import type { Warning } from "../model/report.ts";
import type { ApiDocument } from "../spec/document.ts";

const MOST_LINES = 50;
/** Of warnings that differ only in the names that they quote, this many are shown. */
const MOST_SIMILAR = 3;
const SEE_ALL = "--log-level DEBUG shows all.";

/** A line for every warning. */
export function listWarnings(warnings: readonly Warning[], document: ApiDocument): string[] {
  return warnings.map((warning) => describeRepeats([warning], document));
}

/** The warnings in few lines: a repeat is counted, not printed. */
export function summariseWarnings(warnings: readonly Warning[], document: ApiDocument): string[] {
  const operationNames = new Set(document.operations.map(({ name }) => name));
  const readCause = ({ message }: Warning): string => withoutOperationName(message, operationNames);
  // A warning with no place is about the settings, where each name is one that the user has to
  // mend.
  const readKind = (warning: Warning): string =>
    warning.pointer ? readCause(warning).replace(/"[^"]*"/g, '""') : warning.message;

  const lines: string[] = [];
  for (const similar of groupBy(warnings, readKind).values()) {
    const causes = [...groupBy(similar, readCause).values()];
    const shown = causes.length > MOST_SIMILAR + 1 ? causes.slice(0, MOST_SIMILAR) : causes;
    for (const repeats of shown) {
      lines.push(describeRepeats(repeats, document));
    }
    const hiddenCount = similar.length - shown.flat().length;
    if (hiddenCount > 0) {
      lines.push(`${counted(hiddenCount, "more warning")} of that kind; ${SEE_ALL}`);
    }
  }
  if (lines.length <= MOST_LINES) {
    return lines;
  }
  return [...lines.slice(0, MOST_LINES), `${lines.length - MOST_LINES} more; ${SEE_ALL}`];
}

/** A message about one operation starts with its name, which may hold spaces. */
function withoutOperationName(message: string, operationNames: ReadonlySet<string>): string {
  const nameEnds = [...message.matchAll(/: | /g)].map(({ index }) => index);
  const end = nameEnds.findLast((index) => operationNames.has(message.slice(0, index)));
  return message.slice(end ?? 0);
}

function describeRepeats([first, ...others]: readonly Warning[], document: ApiDocument): string {
  if (!first?.pointer) {
    return first?.message ?? "";
  }
  const more = others.length === 0 ? "" : `, and ${others.length} more`;
  return `${first.message} (${document.describePlace(first.pointer)}${more})`;
}
