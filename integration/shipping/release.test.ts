import { afterAll, describe, expect, test } from "bun:test";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ROOT, tempFolder } from "../../tests/support/cli.ts";
import {
  BINARY,
  compiledPlugins,
  DENO_PERMISSIONS,
  EXPECTED,
  hashesIn,
  libraryScript,
  outputOfCommand,
  project,
  RELEASE,
  run,
  tool,
  typedScript,
} from "./outside.ts";

test("the binary does every job with no Bun or Node on the PATH", () => {
  const names = Object.keys(EXPECTED);
  expect(names).toEqual(expect.arrayContaining(["suites/test-suites.json", "har/test-suites.har"]));
  expect(new Set(names.map((name) => name.split(".").at(-1)))).toEqual(
    new Set(["har", "java", "json", "yaml"]),
  );
});

test("the checksums cover every file", async () => {
  const lines = (await run(["sha256sum", "--check", "SHA256SUMS"], RELEASE)).trim().split("\n");
  expect(lines).toContain(`${basename(BINARY)}: OK`);
  expect(lines).toHaveLength(readdirSync(RELEASE).length - 1);
});

test("the licences of the dependencies go with it", () => {
  const text = readFileSync(join(RELEASE, "LICENSES.txt"), "utf8");
  for (const name of ["tsyringe", "yaml", "@scalar/openapi-parser"]) {
    expect(text).toContain(`\n${name} `);
  }
  expect(text).not.toContain("@biomejs/biome");
});

test.each(["node", "bun"])(
  "cli.js alone gives the same bytes on %s, in another locale and zone",
  async (runtime) => {
    const file = join(tempFolder(), "cli.js");
    copyFileSync(join(RELEASE, "cli.js"), file);
    expect(
      await outputOfCommand([tool(runtime), file], { LC_ALL: "tr_TR.UTF-8", TZ: "Asia/Tokyo" }),
    ).toEqual(EXPECTED);
  },
);

test("deno task runs the source", async () => {
  const folder = project();
  await run(
    ["deno", "task", "start", "fixtures/shop.yaml", "--output-dir", join(folder, "out/suites")],
    ROOT,
  );
  expect(hashesIn(folder)).toEqual({
    "suites/test-suites.json": EXPECTED["suites/test-suites.json"],
  });
});

describe("Deno, by URL", () => {
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch: ({ url }) =>
      new Response(Bun.file(join(RELEASE, basename(url))), {
        headers: { "content-type": "text/plain" },
      }),
  });
  afterAll(() => server.stop());
  const { origin, host } = server.url;
  const env = { DENO_DIR: tempFolder(), DENO_NO_UPDATE_CHECK: "1" };
  const mayImport = `--allow-import=${host}`;

  test("runs cli.js", async () => {
    const command = ["deno", "run", mayImport, ...DENO_PERMISSIONS, `${origin}/cli.js`];
    expect(await outputOfCommand(command, env)).toEqual(EXPECTED);
  });

  test("runs the command of the manual, with its least permissions", async () => {
    const [command] = /^deno run .*--allow-read=[^`]*?openapi\.yaml$/m.exec(
      readFileSync(join(ROOT, "docs/install.md"), "utf8"),
    );
    const folder = tempFolder({ "openapi.yaml": readFileSync(join(ROOT, "fixtures/shop.yaml")) });
    const strict = command.replace("deno run", `deno run --no-prompt ${mayImport}`);
    await run(["bash", "-c", strict], folder, { ...env, URL: origin });
    const broken = tempFolder({ "openapi.yaml": "openapi: [" });
    const refusal = await run(["bash", "-c", `! ${strict} 2>&1`], broken, { ...env, URL: origin });
    expect(refusal).toMatch(/openapi\.yaml.*\b1\b/);
    expect(refusal).not.toContain("--allow");
    const written = readFileSync(join(folder, "generated/test-suites.json"));
    expect(Bun.SHA256.hash(written, "hex")).toBe(EXPECTED["suites/test-suites.json"]);
  });

  test("loads a plugin with decorators, under a config that allows them", async () => {
    const [plugin] = /^\/\/ named\.ts\n.*?(?=^```)/ms.exec(
      readFileSync(join(ROOT, "docs/extending.md"), "utf8"),
    );
    const folder = project({
      "named.ts": plugin,
      "deno.json": '{ "compilerOptions": { "experimentalDecorators": true } }',
    });
    await run(
      [
        "deno",
        "run",
        "--config=deno.json",
        mayImport,
        ...DENO_PERMISSIONS,
        `${origin}/cli.js`,
        "shop.yaml",
        "--plugin=named.ts",
      ],
      folder,
      env,
    );
  });

  test("imports index.js", async () => {
    const index = `${origin}/index.js`;
    const folder = project({ "main.js": libraryScript(index), ...compiledPlugins(index) });
    await run(["deno", "run", mayImport, ...DENO_PERMISSIONS, "main.js"], folder, env);
    expect(hashesIn(folder)).toEqual(EXPECTED);
  });

  test("checks a script against the types", async () => {
    const folder = project({
      "main.ts": typedScript(`${origin}/index.js`, `${origin}/testing.js`),
    });
    await run(["deno", "check", "--all", mayImport, "main.ts"], folder, env);
  });
});

test("the workflow's script publishes the bundles, and no binary, as a tag", async () => {
  const [origin, clone] = [tempFolder(), tempFolder()];
  await run(["git", "init", "--quiet", "--bare"], origin);
  await run(["git", "clone", "--quiet", origin, "."], clone);
  await run([join(ROOT, "scripts/publish-bundles.sh"), RELEASE, "bundles-v1"], clone);
  const names = (await run(["git", "ls-tree", "--name-only", "bundles-v1"], origin))
    .trim()
    .split("\n");
  expect(names).toEqual(
    readdirSync(RELEASE)
      .filter((name) => /\.(js|ts|txt)$/.test(name))
      .sort(),
  );
  expect(await run(["git", "show", "bundles-v1:cli.js"], origin)).toBe(
    readFileSync(join(RELEASE, "cli.js"), "utf8"),
  );
});
