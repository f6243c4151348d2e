import { chmodSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { bun } from "./bun.ts";
import { licencesOf } from "./licences.ts";
import { buildTypes } from "./types.ts";

const LIBRARIES = ["index", "example-value", "testing"];

const PORTABLE = [
  "--target=node",
  "--minify-syntax",
  "--keep-names",
  // The bundler's `require` for built-in modules wants a file's URL, which a bundle that Deno
  // fetched lacks.
  '--define=import.meta.url="file:///C:/openapi-testgen.js"',
];

/**
 * Each bundle is one file that needs no other file and no package, so that it works from any URL or
 * folder.
 */
export async function buildBundles(out: string): Promise<void> {
  mkdirSync(out, { recursive: true });
  await Promise.all([
    buildCli(out),
    ...LIBRARIES.flatMap((name) => [buildLibrary(name, out), buildTypes(name, out)]),
  ]);
}

/** It holds the whole library too, so its inputs name every package that is shipped. */
async function buildCli(out: string): Promise<void> {
  const [file, metafile] = [join(out, "cli.js"), join(out, "cli.meta.json")];
  await bun(
    "build",
    "src/cli/main.ts",
    ...PORTABLE,
    "--minify",
    `--metafile=${metafile}`,
    "--outfile",
    file,
  );
  chmodSync(file, 0o755);
  const { inputs } = await Bun.file(metafile).json();
  await Bun.file(metafile).delete();
  await Bun.write(join(out, "LICENSES.txt"), licencesOf(Object.keys(inputs)));
}

function buildLibrary(name: string, out: string): Promise<void> {
  const typesForDeno = `--banner=// @ts-self-types="./${name}.d.ts"`;
  return bun(
    "build",
    `src/${name}.ts`,
    ...PORTABLE,
    typesForDeno,
    "--outfile",
    join(out, `${name}.js`),
  );
}
