import { countVerdicts, type OperationResult, type RunReport } from "../report/run-report.ts";
import { describeCounts } from "./reach-details.ts";
import { buildDetailBlocks } from "./terminal/detail-blocks.ts";
import { buildLastScreen } from "./terminal/last-screen.ts";
import { createPaint, inert } from "./terminal/paint.ts";

/** The line that a log gets as each operation ends. */
export function operationLine({ method, path, cases }: OperationResult): string {
  return inert(`${method} ${path}: ${describeCounts(countVerdicts(cases))}`);
}

/** The details first, so that the summary is what stays on the screen. */
export function terminalReport(report: RunReport, hasColour: boolean): string {
  const paint = createPaint(hasColour);
  const blocks = [...buildDetailBlocks(report, paint), ...buildLastScreen(report, paint)];
  return blocks.map((lines) => `\n${lines.join("\n")}\n`).join("");
}
