import type { GeneratedSuite } from "../generation/generated-suite.ts";
import type { Coverage } from "../model/report.ts";
import type { LedgerEntry } from "../proof/ledger.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";

const NOT_GENERATED = "A filter left the operation out, or it failed.";

/** Makes a user's text inert in a Markdown table or heading. */
function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~$]/g, "\\$&").replace(/\s+/g, " ");
}

export function coverageLine({ constraints, covered, unbreakable }: Coverage): string {
  const share = constraints === 0 ? "" : ` (${Math.floor((covered / constraints) * 1000) / 10}%)`;
  const apart = unbreakable === 0 ? "" : `; ${unbreakable} more cannot be broken`;
  return `${covered} of ${constraints} constraints have a case${share}${apart}`;
}

/**
 * The file of `--coverage-file`, which lists each constraint with its cases. It is Markdown or
 * JSON, by its name.
 */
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
    if (entries === undefined) {
      this.notTested.push({ pointer: operation.pointer, reason: NOT_GENERATED });
      return;
    }
    const printSection = this.isMarkdown ? printMarkdownSection : printJsonSection;
    this.sections.push(printSection(operation, entries));
  }

  content(coverage: Coverage): Iterable<string> {
    return this.isMarkdown ? this.printMarkdown(coverage) : this.printJson(coverage);
  }

  private *printMarkdown(coverage: Coverage): Iterable<string> {
    yield `# Coverage of ${escapeMarkdown(this.document.title)}\n\n${coverageLine(coverage)}.\n`;
    yield* this.sections;
    if (this.notTested.length > 0) {
      yield "\n## Not tested\n\n| Place | Reason |\n|---|---|\n";
    }
    for (const { pointer, reason } of this.notTested) {
      yield printRow([pointer, reason].map(escapeMarkdown));
    }
  }

  /** The sections are text already, so they are put into the printed summary by hand. */
  private *printJson(coverage: Coverage): Iterable<string> {
    const summary = JSON.stringify({ ...coverage, notTested: this.notTested }, null, 2);
    yield `${summary.slice(0, -"\n}".length)},\n  "operations": [`;
    for (const [index, section] of this.sections.entries()) {
      yield `${index === 0 ? "" : ","}\n    ${section}`;
    }
    yield "\n  ]\n}\n";
  }
}

function printJsonSection(
  { name, method, path }: Operation,
  entries: readonly LedgerEntry[],
): string {
  const constraints = entries.map(({ element, constraint, cases, note, isUnbreakable }) => ({
    pointer: constraint.pointer,
    keyword: constraint.keyword,
    property: constraint.name,
    element,
    cases,
    [cases.length === 0 ? "reason" : "note"]: note,
    unbreakable: isUnbreakable || undefined,
  }));
  return JSON.stringify({ operationName: name, method, path, constraints }, null, 2).replaceAll(
    "\n",
    "\n    ",
  );
}

function printMarkdownSection({ name }: Operation, entries: readonly LedgerEntry[]): string {
  if (entries.length === 0) {
    return "";
  }
  const rows = entries.map((entry) => {
    const { keyword, name: property, pointer } = entry.constraint;
    const cells = [entry.element, [keyword, property].filter(Boolean).join(" "), pointer].map(
      escapeMarkdown,
    );
    return printRow([...cells, printCases(entry)]);
  });
  return `\n## ${escapeMarkdown(name)}\n\n| Element | Constraint | Place | Cases |\n|---|---|---|---|\n${rows.join("")}`;
}

function printCases({ cases, note, isUnbreakable }: LedgerEntry): string {
  const lines = cases.map(escapeMarkdown);
  const whyNoCase = isUnbreakable ? "Cannot be broken. " : "No case. ";
  if (note) {
    lines.push(`*${cases.length === 0 ? whyNoCase : ""}${escapeMarkdown(note)}*`);
  }
  return lines.join("<br>");
}

function printRow(cells: readonly string[]): string {
  return `| ${cells.join(" | ")} |\n`;
}
