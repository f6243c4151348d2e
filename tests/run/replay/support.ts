import { runSuites } from "../../../src/index.ts";
import { runBinary } from "../../support/cli.ts";
import { folderWith } from "../../support/scratch.ts";
import { CREDENTIAL, KEY, startStudio } from "../resources/studio-api.ts";
import { STUDIO_DOCUMENT } from "../resources/studio-document.ts";

export const BUGS = ["update-skips-heat", "pot-without-name"];
export const POTS = "POST /kilns/*/pots";

/** The JSON report of a run against a studio that accepts too much heat, and a pot without a name. */
export async function findBugs() {
  const refuseOtherFaults = ({ method, body }) =>
    method === "PATCH" && !/^\{("heat":-?\d+)?\}$/.test(body) ? 400 : undefined;
  const api = startStudio({ bugs: BUGS, intercept: refuseOtherFaults });
  const run = { baseUrl: api.url, headers: { "X-Key": KEY }, allowWrites: true, allow: [POTS] };
  const config = { run, testGenerationSettings: { include: ["updateKiln", POTS] } };
  const report = JSON.parse(JSON.stringify(await runSuites(STUDIO_DOCUMENT, config)));
  const findAt = (word) => report.findings.find(({ operations }) => operations[0].includes(word));
  return { api, report, heat: findAt("updateKiln"), pot: findAt("pots") };
}

/** `labels` has what the command says of each finding. */
export async function replay(report, url, args = [], files = {}) {
  const cwd = folderWith({ "report.json": report, ...files });
  const ended = await runBinary(
    ["replay", "report.json", "--base-url", url, ...CREDENTIAL, ...args],
    { cwd },
  );
  return { ...ended, labels: ended.stdout.match(/^(STILL SHOWS|MENDED|NOT SET UP)/gm) };
}
