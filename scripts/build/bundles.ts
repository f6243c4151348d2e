import { chmodSync } from "node:fs";
import { join } from "node:path";
import { bun } from "./bun.ts";
import { writeLicences } from "./licences.ts";
import { buildTypes } from "./types.ts";

const LIBRARIES = ["index", "example-value", "testing"];

const PORTABLE = [
  "--target=node",
  "--minify-syntax",
  "--keep-names",
  // The bundler's `require` for built-in modules wants a file's URL, which a bundle that Deno fetched lacks.
  '--define=import.meta.url="file:///C:/openapi-testgen.js"',
];

/** Each bundle is one file that needs no other, so that it works from any URL or folder. */
export async function buildBundles(out: string): Promise<void> {
  const bundle = (entry: string, name: string, ...flags: string[]) =>
    bun("build", entry, ...PORTABLE, ...flags, "--outfile", join(out, `${name}.js`));
  await Promise.all([
    bundle("src/cli/main.ts", "cli", "--minify"),
    ...LIBRARIES.map((name) => bundle(`src/${name}.ts`, name, `--banner=// @ts-self-types="./${name}.d.ts"`)),
    ...LIBRARIES.map((name) => buildTypes(name, out)),
    writeLicences(join(out, "LICENSES.txt")),
  ]);
  chmodSync(join(out, "cli.js"), 0o755);
}
