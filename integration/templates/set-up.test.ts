import { beforeAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { fixture } from "../../tests/support/cli.ts";
import { LIBRARY_KEY, startLibrary } from "./library-api.ts";
import { buildProject } from "./project.ts";
import { runTests, TOOLCHAINS } from "./toolchains.ts";

// On a new machine, Maven first has to download its plugins.
setDefaultTimeout(600_000);

const OPTIONS = { setUp: true, strictStatus: false };

describe.each(TOOLCHAINS)("$name", (toolchain) => {
  let project = "";
  beforeAll(async () => {
    project = await buildProject(
      toolchain,
      fixture("library.yaml"),
      { includeValidCase: true },
      OPTIONS,
    );
  });
  const runAgainst = ({ url }) =>
    runTests(toolchain, project, { API_BASE_URL: url, API_AUTH_KEY: LIBRARY_KEY });

  test("passes with its own resources, holds back the rest, and leaves the data as it was", async () => {
    using api = startLibrary();
    const { code, counts, failures, output } = await runAgainst(api);
    expect({ code, failures, broken: counts.broken }).toEqual({ code: 0, failures: [], broken: 0 });
    expect(api.data).toEqual(api.storedData);
    expect(api.listUnreached()).toEqual([
      "DELETE /shelves",
      "DELETE /rooms/:id",
      "DELETE /carts/:id",
      "POST /visits",
    ]);
    const reasons = [
      "Held back: it changes or removes no one item",
      "Held back: it would make something that no operation removes",
      "Could not make the cart: the answer does not show a new one",
      "The tests have no room to use here",
    ];
    // A tag that a test has removed gets 403, and a renamed author 404. Neither is left.
    expect(output).not.toContain("may be left behind");
    expect(reasons.filter((reason) => !output.includes(reason))).toEqual([]);
  });

  test("fails against a lax server, and removes what the wrong requests made", async () => {
    using api = startLibrary({ isLax: true });
    const { code, counts, failures } = await runAgainst(api);
    expect(code).not.toBe(0);
    expect(counts.passed).toBeGreaterThan(counts.failed);
    // Four operations store a name without checking it. Two would rename with it, and are held back.
    expect(failures.filter((name) => /name.?out.?of.?maximum.?length/i.test(name))).toHaveLength(2);
    expect(api.data).toEqual(api.storedData);
  });
});
