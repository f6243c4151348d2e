import { token } from "../../model/token.ts";
import type { RunReport } from "../report/run-report.ts";

/** Turns a run into the content of one file. `--report id=file` chooses it by its id. */
export interface Reporter {
  readonly id: string;
  /** The content may come in pieces. */
  render(report: RunReport): string | Iterable<string> | Promise<string | Iterable<string>>;
}

/** The reporters that `--report` can choose from. */
export const REPORTER = token<Reporter>("Reporter");
