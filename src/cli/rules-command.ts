import { printable } from "../data/escapes.ts";
import { scopeOf } from "../jobs/job.ts";
import { ruleCatalog } from "../providers/rule-catalog.ts";
import { RuleSet } from "../rules/rule-set.ts";
import type { Flags } from "./flags.ts";
import { setUp } from "./setup.ts";

export async function rulesCommand(flags: Flags): Promise<number> {
  const { options, container } = await setUp(flags, { readsDefaultConfig: false });
  const entries = ruleCatalog(scopeOf(container, options).resolve(RuleSet).all);
  const rows = [
    ["NAME", "KEYWORDS", "ID"],
    ...entries.map(({ name, keywords, id }) => [name, keywords.join(", "), id]),
  ];
  const widths = [0, 1].map((column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)) + 2);
  console.log(printable(rows.map((row) => row.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join("")).join("\n")));
  return 0;
}
