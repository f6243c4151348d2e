import type { GeneratedSuite } from "../generation/generated-suite.ts";
import type { Coverage } from "../model/report.ts";
import type { LedgerEntry } from "../proof/ledger.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";

const NOT_GENERATED = "A filter left the operation out, or it failed.";

/** Makes a user's text inert in a Markdown table or heading. */
const plain = (text: string): string => text.replace(/[\\`*_[\]<>|&~$]/g, "\\$&").replace(/\s+/g, " ");

export function coverageLine({ constraints, covered, unbreakable }: Coverage): string {
  const share = constraints === 0 ? "" : ` (${Math.floor((covered / constraints) * 1000) / 10}%)`;
  const apart = unbreakable === 0 ? "" : `; ${unbreakable} more cannot be broken`;
  return `${covered} of ${constraints} constraints have a case${share}${apart}`;
}

/** The ledger of a run as a file: Markdown where the name ends in `.md`, else JSON. */
export class CoverageFile {
  private readonly isMarkdown: boolean;
  private readonly sections: string[] = [];
  private readonly notTested: { pointer: string; reason: string }[];

  constructor(
    readonly path: string,
    private readonly document: ApiDocument,
  ) {
    this.isMarkdown = /\.(md|markdown)$/i.test(path);
    this.notTested = [...document.untested];
  }

  add(operation: Operation, generated: GeneratedSuite | undefined): void {
    const entries = generated?.ledger.entries(generated.suite.testCases);
    if (entries === undefined) this.notTested.push({ pointer: operation.pointer, reason: NOT_GENERATED });
    else this.sections.push(this.isMarkdown ? markdownSection(operation, entries) : jsonSection(operation, entries));
  }

  *content(coverage: Coverage): Iterable<string> {
    if (this.isMarkdown) {
      yield `# Coverage of ${plain(this.document.title)}\n\n${coverageLine(coverage)}.\n`;
      yield* this.sections;
      if (this.notTested.length > 0) yield "\n## Not tested\n\n| Place | Reason |\n|---|---|\n";
      for (const { pointer, reason } of this.notTested) yield `| ${plain(pointer)} | ${plain(reason)} |\n`;
      return;
    }
    yield `${JSON.stringify({ ...coverage, notTested: this.notTested }, null, 2).slice(0, -2)},\n  "operations": [`;
    for (const [i, section] of this.sections.entries()) yield `${i === 0 ? "" : ","}\n    ${section}`;
    yield "\n  ]\n}\n";
  }
}

function jsonSection({ name, method, path }: Operation, entries: readonly LedgerEntry[]): string {
  const constraints = entries.map(({ element, constraint, cases, note, isUnbreakable }) => ({
    pointer: constraint.pointer,
    keyword: constraint.keyword,
    property: constraint.name,
    element,
    cases,
    [cases.length === 0 ? "reason" : "note"]: note,
    unbreakable: isUnbreakable || undefined,
  }));
  return JSON.stringify({ operationName: name, method, path, constraints }, null, 2).replaceAll("\n", "\n    ");
}

function markdownSection({ name }: Operation, entries: readonly LedgerEntry[]): string {
  if (entries.length === 0) return "";
  const rows = entries.map(({ element, constraint, cases, note, isUnbreakable }) => {
    const noCase = isUnbreakable ? "Cannot be broken. " : "No case. ";
    const lead = cases.length === 0 ? noCase : "";
    const outcome = [...cases.map(plain), ...(note ? [`*${lead}${plain(note)}*`] : [])];
    const what = [constraint.keyword, constraint.name].filter(Boolean).join(" ");
    return `| ${plain(element)} | ${plain(what)} | ${plain(constraint.pointer)} | ${outcome.join("<br>")} |\n`;
  });
  return `\n## ${plain(name)}\n\n| Element | Constraint | Place | Cases |\n|---|---|---|---|\n${rows.join("")}`;
}
