import type { ApiDocument } from "../../spec/document.ts";
import type { RunReport } from "../report/run-report.ts";
import type { Reporter } from "./reporter.ts";

/** An OpenAPI Overlay that makes the document say what the server does. */
export class OverlayReporter implements Reporter {
  readonly id = "overlay";

  async render(report: RunReport, document?: ApiDocument): Promise<string> {
    if (document?.written === undefined) {
      throw new Error("it needs the document that the run tested");
    }
    return (await import("./overlay/build-overlay.ts")).buildOverlay(report, document);
  }
}
