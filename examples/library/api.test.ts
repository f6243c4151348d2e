import { afterAll, describe, expect, test } from "bun:test";
import { generateSuites } from "openapi-testgen";

// Your own app goes here.
const server = Bun.serve({
  hostname: "127.0.0.1",
  port: 0,
  fetch(request) {
    if (request.headers.get("authorization") !== "Bearer let-me-in") {
      return new Response(null, { status: 401 });
    }
    return new Response(null, {
      status: new URL(request.url).searchParams.has("file") ? 200 : 400,
    });
  },
});
afterAll(() => server.stop());

const { suites, encode } = await generateSuites(new URL("../gallery.yaml", import.meta.url), {
  testGenerationSettings: {
    includeOperations: { "/pictures": "GET" },
    includeValidCase: true,
    validSecurityValues: { session: "Bearer let-me-in" },
  },
});

for (const { operationName, testCases } of suites) {
  describe(operationName, () => {
    for (const testCase of testCases) {
      test(testCase.name, async () => {
        const { url, method, headers, body } = encode(testCase, server.url.origin);
        const response = await fetch(url, { method, headers: Object.fromEntries(headers), body });
        expect(response.status).toBe(testCase.expectedStatusCode);
      });
    }
  });
}
