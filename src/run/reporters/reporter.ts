import { token } from "../../model/token.ts";
import type { ApiDocument } from "../../spec/document.ts";
import type { RunReport } from "../report/run-report.ts";

/** Turns a run into the content of one file. `--report id=file` chooses it by its id. */
export interface Reporter {
  readonly id: string;
  /** The content may come in pieces. `document` is the one that the run tested. */
  render(
    report: RunReport,
    document?: ApiDocument,
  ): string | Iterable<string> | Promise<string | Iterable<string>>;
}

/** The reporters that `--report` can choose from. */
export const REPORTER = token<Reporter>("Reporter");
