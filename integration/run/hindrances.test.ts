import { afterAll, expect, test } from "bun:test";
import { runSuites } from "../../src/index.ts";
import { KEY, startStudio } from "../../tests/run/resources/studio-api.ts";
import { STUDIO_DOCUMENT } from "../../tests/run/resources/studio-document.ts";
import { runStudio } from "../../tests/run/resources/support.ts";
import { serve, stopServers } from "../../tests/run/support.ts";

afterAll(stopServers);

/** It needs one kiln, and removes none by itself. */
const ONE_KILN = { testGenerationSettings: { include: ["GET /kilns/*/pots"] } };
const RUN = { allowWrites: true };

const isRemoval = ({ method, path }) => method === "DELETE" && path === "/kilns/3";

function expectClean(api, { cleanUp }) {
  expect(api.requests.some(isRemoval)).toBe(true);
  expect([api.data, cleanUp.leftBehind, cleanUp.unconfirmed]).toEqual([api.seeded, [], 0]);
}

test.concurrent("clean-up waits for a removal that a 202 only promises", async () => {
  let [isPromised, reads] = [false, 0];
  const removeLater = (request, data) => {
    if (isRemoval(request)) {
      isPromised = true;
      return 202;
    }
    if (isPromised && request.path === "/kilns/3" && ++reads === 3) {
      data.kilns = data.kilns.filter(({ id }) => id !== 3);
    }
  };
  const api = startStudio({ intercept: removeLater });
  expectClean(api, await runStudio(api, RUN, ONE_KILN));
});

test.concurrent("clean-up goes on through a 503", async () => {
  let refusals = 0;
  const api = startStudio({
    intercept: (request) => (isRemoval(request) && refusals++ === 0 ? 503 : undefined),
  });
  expectClean(api, await runStudio(api, RUN, ONE_KILN));
});

test.concurrent("clean-up waits for a server that restarts", async () => {
  let hasRestarted = false;
  const restart = (request) => {
    if (isRemoval(request) && !hasRestarted) {
      hasRestarted = true;
      return api.restart(700).then(() => 500);
    }
  };
  const api = startStudio({ intercept: restart });
  expectClean(api, await runStudio(api, RUN, ONE_KILN));
});

test.concurrent("clean-up logs in again when its token has run out", async () => {
  let [logins, oldest] = [0, 1];
  const { url } = serve(() => Response.json({ token: `token-${++logins}` }));
  const expire = (request) => {
    oldest = isRemoval(request) && oldest === 1 ? logins + 1 : oldest;
    const isLive = Number(request.headers.authorization?.split("-")[1]) >= oldest;
    request.headers["x-key"] = isLive ? KEY : undefined;
  };
  const api = startStudio({ intercept: expire });
  const document = {
    ...STUDIO_DOCUMENT,
    components: { securitySchemes: { key: { type: "http", scheme: "bearer" } } },
  };
  const login = { url: `${url}/login`, json: { name: "potter" }, tokenPointer: "/token" };
  const run = { ...RUN, baseUrl: api.url, login };
  expectClean(api, await runSuites(document, { ...ONE_KILN, run }));
  expect(logins).toBe(oldest);
});

test.concurrent("clean-up fetches the ETag that an item has by then", async () => {
  let version = 1;
  const demandETag = (request, { kilns }) => {
    const kiln = kilns.find(({ id }) => request.path === `/kilns/${id}`);
    version += Number(request.path.endsWith("/pots"));
    const etag = `"${version}"`;
    if (kiln && request.method === "GET" && request.headers["x-key"] === KEY) {
      return Response.json({ data: kiln }, { headers: { etag } });
    }
    if (isRemoval(request) && request.headers["if-match"] !== etag) {
      return request.headers["if-match"] ? 412 : 428;
    }
  };
  const api = startStudio({ intercept: demandETag });
  expectClean(api, await runStudio(api, RUN, ONE_KILN));
});

test.concurrent("a removal that is accepted and does nothing is not believed", async () => {
  const api = startStudio({ intercept: (request) => (isRemoval(request) ? 200 : undefined) });
  const { cleanUp } = await runStudio(api, RUN, ONE_KILN);
  expect(cleanUp.leftBehind).toMatchObject([
    { reason: "The server still shows it, though DELETE /kilns/{kilnId} got 200." },
  ]);
});
