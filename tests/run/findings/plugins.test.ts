import { afterAll, expect, test } from "bun:test";
import { join } from "node:path";
import { ROOT } from "../../support/cli.ts";
import { run, serve, stopServers } from "../support.ts";
import { CAP, documentWithReads, forgetMaximumAt, listTitles } from "./support.ts";

afterAll(stopServers);

const DOCUMENT = documentWithReads(["a", "b"], () => ({ parameters: [CAP] }));

function runWithPlugin(edit, answer, ...args) {
  const plugin = `import { CHECK } from "openapi-testgen";
    export default { id: "team", configure(container) { ${edit} } };`;
  return run(DOCUMENT, serve(answer).url, ["--plugin", "team.ts", ...args], {
    files: { "team.ts": plugin },
  });
}

test.concurrent("the example's check is one finding, which fails the run on request", async () => {
  const { url } = serve(
    (request) =>
      new Response(null, { status: forgetMaximumAt()(request), headers: { "x-powered-by": "Us" } }),
  );
  const args = [
    "--plugin",
    join(ROOT, "examples/plugins/powered-by-check.ts"),
    "--fail-on",
    "powered-by",
  ];
  const { report, code } = await run(DOCUMENT, url, args);
  expect([report.findings, code]).toMatchObject([
    [{ check: "powered-by", operations: ["a", "b"] }],
    1,
  ]);
});

test.concurrent("a plugin's check sends probes, which are listed apart from the cases", async () => {
  const check = `{ id: "debug", async *probe({ validCase, send }) {
    const exchange = await send({ ...validCase, name: "Debug", queryParams: { ...validCase.queryParams, debug: 1 } });
    if (exchange.response.body !== "") yield { title: "Debugging is on", exchange };
  } }`;
  const answer = (request) =>
    request.query.debug && request.path === "/b" ? new Response("on") : forgetMaximumAt()(request);
  const { report } = await runWithPlugin(`container.add(CHECK, ${check})`, answer);
  expect(report.findings).toMatchObject([{ title: "Debugging is on", operations: ["b"] }]);
  expect([
    report.probes.filter(({ check }) => check === "debug").length,
    report.summary.cases,
  ]).toEqual([2, 8]);
});

test.concurrent("a plugin replaces a built-in check, whose cases still fail the run", async () => {
  const check = `{ id: "accepted-invalid", *inspect({ judgement }) { if (judgement?.cause === "accepted") yield { title: "Lax" }; } }`;
  const ended = await runWithPlugin(
    `container.replace(CHECK, ${check})`,
    forgetMaximumAt("a", "b"),
  );
  expect([listTitles(ended), ended.code]).toEqual([["Lax"], 1]);
});

test.concurrent("a check that throws is named once, and the run does not pass", async () => {
  const edit = `container.add(CHECK, { id: "broken", inspect() { throw new Error("Oops"); } })`;
  const { report, code } = await runWithPlugin(edit, forgetMaximumAt());
  expect([report.errors, report.summary.passed, code]).toMatchObject([
    [{ element: "check broken", message: "Oops" }],
    8,
    2,
  ]);
});
