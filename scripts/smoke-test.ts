// Runs each main job once on a built binary, with nothing but Bun:
// `bun scripts/smoke-test.ts BINARY`.
import assert from "node:assert/strict";
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import manifest from "../package.json";
import { bun, ROOT } from "./build/bun.ts";

const binary = resolve(process.argv[2] ?? "dist/openapi-testgen");
const folder = mkdtempSync(join(tmpdir(), "testgen-smoke-"));
const SHOP = join(ROOT, "fixtures/shop.yaml");

try {
  assert.equal(await runBinary(["--version"]), `${manifest.name} ${manifest.version}\n`);
  await checkGeneration();
  await checkPlugin();
  assert.match(
    await runBinary(["validate", join(ROOT, "fixtures/faulty.yaml")], 1),
    /No value can satisfy/,
  );
  await checkRun();
  console.log(`${binary} works.`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}

/** Gives its standard output. */
async function runBinary(args: readonly string[], expectedCode = 0): Promise<string> {
  const { exitCode, stdout, stderr } = await Bun.$`${binary} ${args}`.cwd(folder).quiet().nothrow();
  assert.equal(
    exitCode,
    expectedCode,
    `${args.join(" ")} exited with ${exitCode}:\n${stdout}${stderr}`,
  );
  return stdout.toString();
}

function readOutput(path: string): string {
  return readFileSync(join(folder, path), "utf8");
}

async function checkGeneration(): Promise<void> {
  await runBinary([SHOP, "--output-dir", "from-binary"]);
  await bun("src/cli/main.ts", SHOP, "--output-dir", join(folder, "from-source"));
  const isSame =
    readOutput("from-binary/test-suites.json") === readOutput("from-source/test-suites.json");
  assert.ok(isSame, "The binary and the source wrote different suites.");
}

async function checkPlugin(): Promise<void> {
  copyFileSync(join(ROOT, "examples/plugins/suffix-rule.ts"), join(folder, "plugin.ts"));
  assert.match(await runBinary(["rules", "--plugin", "plugin.ts"]), /suffix/i);
}

/** A server that crashes on every request has to fail the run. */
async function checkRun(): Promise<void> {
  const crash = (): Response => new Response("", { status: 500 });
  const server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: crash });
  try {
    await runBinary(
      ["run", SHOP, "--base-url", server.url.origin, "--report", "json=report.json"],
      1,
    );
    assert.ok(
      JSON.parse(readOutput("report.json")).summary.failed > 0,
      "The run found no failure.",
    );
  } finally {
    await server.stop(true);
  }
}
