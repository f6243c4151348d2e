import { documentWith } from "../../support/generate.ts";
import { hasValidLimit, LIMIT, run, serve } from "../support.ts";

const DOCUMENT = documentWith({ parameters: [LIMIT] });

/** Runs against a server that gives `refusal` to the first `count` valid requests. */
export async function runWhileBusy(count, refusal) {
  let validRequests = 0;
  const { url } = serve((request) => {
    if (!hasValidLimit(request)) {
      return 400;
    }
    return ++validRequests <= count ? refusal() : 200;
  });
  const args = ["--allow-writes", "--skip-check", "server-error"];
  const { report } = await run(DOCUMENT, url, [...args, "--skip-check", "undeclared-method"]);
  return { reached: report.operations[0].reached, validRequests };
}
