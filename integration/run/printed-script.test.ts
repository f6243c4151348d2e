import { afterAll, expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { runSuites } from "../../src/index.ts";
import { findBugs } from "../../tests/run/replay/support.ts";
import { KEY } from "../../tests/run/resources/studio-api.ts";
import { serve, stopServers } from "../../tests/run/support.ts";
import { tempFolder } from "../../tests/support/cli.ts";
import { documentWith } from "../../tests/support/generate.ts";

afterAll(stopServers);

async function runScript(script, env = {}) {
  const cwd = tempFolder();
  const child = Bun.spawn(["sh", "-c", script], {
    cwd,
    env: { PATH: process.env.PATH, ...env },
    stderr: "pipe",
  });
  const [stdout, stderr] = await Promise.all([child.stdout.text(), child.stderr.text()]);
  return { status: Number(stdout.split(" ")[1]), stderr, files: readdirSync(cwd) };
}

test.concurrent("after the clean-up, a script makes what it needs and gets the same status", async () => {
  const { api, heat, pot } = await findBugs();
  expect(api.data).toEqual(api.seeded);
  const { stderr } = await runScript(pot.script);
  const [name] = stderr.match(/SECRET\w+/);
  for (const { script, example } of [heat, pot, pot]) {
    expect(example.setUp.length).toBeGreaterThan(0);
    expect((await runScript(script, { [name]: KEY })).status).toBe(example.response.status);
  }
  expect([api.data.kilns.length, api.data.kilns.slice(0, 2)]).toEqual([5, api.seeded.kilns]);
});

const HOSTILE = "'\"$(touch a)`touch b`; touch c #";

/** Removing a jar crashes. `create` gives the answer for a new jar's id. */
async function findCrash(create) {
  const state = { create, ids: [] };
  const { url, requests } = serve(({ method, path }) => {
    if (method === "POST") {
      state.ids.push(`${crypto.randomUUID()}${HOSTILE}`);
      return state.create(state.ids.at(-1));
    }
    const isJar = state.ids.includes(decodeURIComponent(path.slice("/jars/".length)));
    return isJar ? new Response(HOSTILE, { status: 500 }) : 404;
  });
  const parameters = [{ name: "id", in: "path", required: true, schema: { type: "string" } }];
  const responses = { 201: { description: "" } };
  const paths = {
    "/jars": { post: { responses } },
    "/jars/{id}": { parameters, delete: { responses } },
  };
  const { findings } = await runSuites(documentWith({}, { paths }), {
    run: { baseUrl: url, allowWrites: true },
  });
  requests.length = 0;
  return { state, requests, script: findings.find(({ check }) => check === "server-error").script };
}

const inBody = (id) => Response.json({ id }, { status: 201 });
const toAddress = (id) => `/jars/${encodeURIComponent(id)}/?new=a/b`;
const inLocation = (id) =>
  new Response(null, { status: 201, headers: { location: toAddress(id) } });

test.concurrent.each([
  ["its body", inBody],
  ["its Location", inLocation],
])("an id that an answer has in %s is carried over, and never becomes code", async (_, create) => {
  const { script } = await findCrash(create);
  expect(await runScript(script)).toMatchObject({ status: 500, files: [] });
});

test.concurrent("a script whose set-up fails sends nothing to another item, or to the collection", async () => {
  const { script, state, requests } = await findCrash(inBody);
  for (const create of [
    () => new Response("<html>"),
    () => Response.json({ id: 1 }, { status: 409 }),
  ]) {
    state.create = create;
    await runScript(script);
  }
  expect(requests.map(({ method }) => method)).toEqual(["POST", "POST"]);
});
