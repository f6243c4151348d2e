import type { ApiDocument } from "../../spec/document.ts";
import type { RunReport } from "../report/run-report.ts";
import type { Reporter } from "./reporter.ts";

/** One page that needs no network. */
export class HtmlReporter implements Reporter {
  readonly id = "html";

  async render(report: RunReport, document?: ApiDocument): Promise<Iterable<string>> {
    return (await import("./html/page.ts")).buildPage(report, document);
  }
}
