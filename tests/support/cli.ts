import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";

export const ROOT = resolve(import.meta.dir, "../..");
export const fixture = (name) => join(ROOT, "fixtures", name);

/** The binary, built from the source on first use. */
export const binary = () => process.env.TESTGEN_BINARY ?? buildBinary();

const folders = [];

/** A new folder with these files in it, which is removed when the tests end. */
export function tempFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "testgen-"));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function removeTempFolders() {
  for (const folder of folders.splice(0)) {
    rmSync(folder, { recursive: true, force: true });
  }
}

let hasTriedToBuild = false;

function buildBinary() {
  // On a slow machine, each test would otherwise start one more build, and time out on it.
  if (hasTriedToBuild) {
    throw new Error("The binary could not be built; see the first test that failed.");
  }
  hasTriedToBuild = true;
  const folder = tempFolder();
  const build = Bun.spawnSync(
    [process.execPath, "scripts/build.ts", "--binary-only", "--out", folder],
    { cwd: ROOT },
  );
  if (!build.success) {
    throw new Error(`The build failed:\n${build.stderr}`);
  }
  process.env.TESTGEN_BINARY = join(folder, "openapi-testgen");
  return process.env.TESTGEN_BINARY;
}

/** Runs the built binary. It does not block, so a server in the test's process can answer it. */
export async function runBinary(
  args,
  { cwd = tempFolder(), env = {}, stdin = "ignore", program = [binary()] } = {},
) {
  const child = Bun.spawn([...program, ...args], {
    cwd,
    env: { ...process.env, ...env },
    stdin,
    stdout: "pipe",
    stderr: "pipe",
  });
  const [stdout, stderr, code] = await Promise.all([
    child.stdout.text(),
    child.stderr.text(),
    child.exited,
  ]);
  return { stdout, stderr, code, cwd };
}
