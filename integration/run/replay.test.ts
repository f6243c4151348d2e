import { afterAll, expect, test } from "bun:test";
import { BUGS, findBugs, POTS, replay } from "../../tests/run/replay/support.ts";
import { startStudio } from "../../tests/run/resources/studio-api.ts";
import { STUDIO_DOCUMENT } from "../../tests/run/resources/studio-document.ts";
import { serve, stopServers } from "../../tests/run/support.ts";

afterAll(stopServers);

const { report, heat, pot } = await findBugs();
const WRITES = ["--allow-writes"];
const only = (...findings) => ({ ...report, findings });

test.concurrent.each([
  [BUGS, ["--allow", POTS], ["STILL SHOWS", "STILL SHOWS"], 1],
  [["pot-without-name"], ["--allow-destructive"], ["MENDED", "STILL SHOWS"], 1],
  [[], ["--allow", POTS], ["MENDED", "MENDED"], 0],
  [[], [], ["MENDED", "NOT SET UP"], 2],
])(
  "on a fresh server with %p and %p, replay says %p, exits with %p and cleans up",
  async (bugs, consent, labels, code) => {
    const api = startStudio({ bugs });
    const ended = await replay(only(heat, pot), api.url, [...WRITES, ...consent]);
    expect([ended.labels, ended.code, api.data]).toEqual([labels, code, api.seeded]);
    expect(ended.stdout).toContain("Nothing is left behind.");
  },
);

test.concurrent("the start of a fingerprint picks a finding, which needs --allow-writes for its set-up", async () => {
  const api = startStudio({ bugs: BUGS });
  const { labels, stdout } = await replay(report, api.url, [heat.fingerprint.slice(0, 6)]);
  expect([labels, api.listWrites()]).toEqual([["NOT SET UP"], []]);
  expect(stdout).toContain("--allow-writes sends it.");
});

test.concurrent("the order of a report's keys does not matter", async () => {
  const reverse = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
  const { labels } = await replay(
    JSON.stringify(only(heat), reverse),
    startStudio({ bugs: BUGS }).url,
    WRITES,
  );
  expect(labels).toEqual(["STILL SHOWS"]);
});

test.concurrent("a finding is mended by a document that allows its request", async () => {
  const mended = JSON.stringify(STUDIO_DOCUMENT).replaceAll("1300", "2000");
  const { url } = startStudio({ bugs: BUGS });
  const { labels, code } = await replay(only(heat), url, [...WRITES, "--spec-file", "api.json"], {
    "api.json": mended,
  });
  expect([labels, code]).toEqual([["MENDED"], 0]);
});

const literal = (value) => ({ kind: "literal", json: JSON.stringify(value) });

/** A finding with other steps, each written as what it has unlike the finding's last one. */
function edit(changes, { setUp = heat.scenario.setUp, symptom = { kind: "success" } } = {}) {
  const steps = [{ ...heat.scenario.steps[0], ...changes }];
  return { ...heat, scenario: { ...heat.scenario, setUp, steps, symptom } };
}

const toRead = (operation, inputs = {}) => ({
  operation,
  method: "GET",
  name: "Read",
  expectedStatus: 200,
  mediaType: null,
  inputs,
});
const CRASH = edit(toRead("GET /shelves"), { setUp: [], symptom: { kind: "failure" } });

test.concurrent.each([401, 403, 404])(
  "a server that answers all with %p has mended nothing",
  async (status) => {
    const { labels, code } = await replay(only(CRASH), serve(() => status).url);
    expect([labels, code]).toEqual([["NOT SET UP"], 2]);
  },
);

test.concurrent("an edited report cannot touch stored data", async () => {
  const api = startStudio({ bugs: [...BUGS, "lax-ids"] });
  const listed = { ...toRead("GET /kilns"), id: "step1" };
  const taken = (from) => ({ kind: "taken", step: "step1", from });
  const inKiln = (id) => ({ inputs: { "path/kilnId": id, body: literal({ heat: 1 }) } });
  const fresh = { kind: "fresh", name: "fresh1", format: "text" };
  const joined = (...parts) => inKiln({ kind: "joined", parts });
  const findings = [
    edit(inKiln(literal(1))),
    edit(inKiln(literal("1.5"))),
    edit(inKiln(literal(""))),
    edit(joined("1-", fresh)),
    edit(joined(fresh, "/../1")),
    edit(inKiln(taken("/results/0/id")), { setUp: [listed] }),
    edit(inKiln(taken("/data/heat")), {
      setUp: [
        { ...heat.scenario.setUp[0], inputs: { body: literal({ heat: 2 }), "body/name": fresh } },
      ],
    }),
    edit({ ...toRead("GET /kilns"), method: "DELETE" }),
    edit({ ...toRead("GET /kilns/{kilnId}", { path: literal({ kilnId: 2 }) }), method: "delete" }),
    edit(toRead("GET /kilns", { header: literal({ "X-HTTP-Method-Override": "DELETE" }) })),
    edit(toRead("GET /kilns", { query: literal({ _method: "DELETE" }) })),
    edit({ operation: "POST /me/reset-key", method: "POST", inputs: {} }),
    edit({ operation: "PUT /settings", method: "PUT", inputs: { body: literal({ heat: 1 }) } }),
    edit({ operation: "DELETE /everything", method: "DELETE" }),
  ];
  const { labels, stdout } = await replay(only(...findings), api.url, WRITES);
  expect(api.data, stdout).toEqual(api.seeded);
  expect(labels, stdout).toEqual(findings.map(() => "NOT SET UP"));
});

test.concurrent("a report cannot pass a valid action off as a wrong request", async () => {
  const { url, requests } = serve(() => 200);
  const { requestBody, responses } = STUDIO_DOCUMENT.paths["/settings"].put;
  const document = {
    ...STUDIO_DOCUMENT,
    paths: { "/firing": { post: { requestBody, responses } } },
  };
  const toAction = (value) =>
    edit(
      { operation: "POST /firing", method: "POST", inputs: { body: literal({ heat: value }) } },
      { setUp: [] },
    );
  const args = [...WRITES, "--spec-file", "api.json"];
  await replay(only(...[900, "900", 1301].map(toAction)), url, args, { "api.json": document });
  expect(requests.map(({ body }) => body)).toEqual(['{"heat":1301}']);
});

const { scenario, script, ...withoutScenario } = heat;

test.concurrent.each([
  ["of 1.1.0", { findings: [withoutScenario] }, [], "a release before 1.2.0 wrote it"],
  [
    "of a later release",
    only({ ...heat, scenario: { ...scenario, version: 2 } }),
    [],
    "a later release",
  ],
  ["with a broken step", only(edit({ inputs: 3 })), [], "findings.0.scenario.steps.0.inputs"],
  ["that is none", "<testsuites/>", [], "is not a report of a run"],
  ["without that finding", report, ["zz"], 'no finding with the fingerprint "zz"'],
])("a report %s gets a clear message", async (_, content, args, message) => {
  const { url, requests } = serve(() => 200);
  const { stderr, code } = await replay(content, url, args);
  expect([code, requests, stderr]).toEqual([2, [], expect.stringContaining(message)]);
});
