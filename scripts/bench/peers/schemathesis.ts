import { join } from "node:path";
import { fromPypi } from "../install.ts";
import { PASSED_OR_FAILED, type Peer } from "./peer.ts";

const VERSION = "4.32.5";

export const SCHEMATHESIS = `Schemathesis ${VERSION}`;

export const schemathesisDefault = schemathesis("default phases", []);
export const schemathesisCoverage = schemathesis("coverage phase", ["--phases", "coverage"]);
export const schemathesisNegative = schemathesis("coverage phase, negative mode", [
  "--phases",
  "coverage",
  "--mode",
  "negative",
]);

/** Gives the path of its executable. */
export async function installSchemathesis(cache: string): Promise<string> {
  return join(await fromPypi(cache, "schemathesis", VERSION), "schemathesis");
}

function schemathesis(variant: string, flags: readonly string[]): Peer {
  return {
    name: `${SCHEMATHESIS}, ${variant}`,
    async prepare({ cache, document, baseUrl }) {
      const executable = await installSchemathesis(cache);
      return {
        // By default it leaves an operation at the first failed check, with most of its cases
        // unsent.
        argv: [executable, "run", document, "--url", baseUrl, "--continue-on-failure", ...flags],
        exitCodes: PASSED_OR_FAILED,
      };
    },
  };
}
