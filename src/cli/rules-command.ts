import { printable } from "../data/escapes.ts";
import { createScope } from "../jobs/job.ts";
import { ruleCatalog } from "../providers/rule-catalog.ts";
import { RuleSet } from "../rules/rule-set.ts";
import type { Flags } from "./flags.ts";
import { setUp } from "./setup.ts";

const COLUMN_GAP = 2;

export async function rulesCommand(flags: Flags): Promise<number> {
  const { options, container } = await setUp(flags, { readsDefaultConfig: false });
  const entries = ruleCatalog(createScope(container, options).resolve(RuleSet).all);
  const rows = [
    ["NAME", "KEYWORDS", "ID"],
    ...entries.map(({ name, keywords, id }) => [name, keywords.join(", "), id]),
  ];
  console.log(printable(formatTable(rows)));
  return 0;
}

/** Every column but the last is padded to its widest cell. */
function formatTable(rows: readonly (readonly string[])[]): string {
  const [header = []] = rows;
  const measure = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = header.slice(0, -1).map((_, column) => measure(column) + COLUMN_GAP);
  const formatRow = (row: readonly string[]): string =>
    row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("");
  return rows.map(formatRow).join("\n");
}
