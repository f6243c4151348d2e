import { existsSync } from "node:fs";
import { mkdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { $ } from "bun";

/**
 * Fills a folder of the cache unless that was done before. An install that was cut short starts
 * over.
 */
export async function cached(
  cache: string,
  name: string,
  fill: (folder: string) => Promise<unknown>,
): Promise<string> {
  const folder = join(cache, name);
  const marker = join(folder, ".complete");
  if (existsSync(marker)) {
    return folder;
  }
  console.error(`Preparing ${folder}…`);
  await rm(folder, { recursive: true, force: true });
  await mkdir(folder, { recursive: true });
  await fill(folder);
  await Bun.write(marker, "");
  return folder;
}

/** Gives the `node_modules` folder that holds the packages. */
export async function fromNpm(
  cache: string,
  name: string,
  packages: readonly string[],
): Promise<string> {
  const install = (folder: string) =>
    $`npm install --prefix ${folder} --ignore-scripts --no-audit --no-fund ${[...packages]} 1>&2`;
  return join(await cached(cache, name, install), "node_modules");
}

/** Gives the `bin` folder of a virtual environment that holds the package. */
export async function fromPypi(cache: string, name: string, version: string): Promise<string> {
  const install = async (folder: string) => {
    await $`python3 -m venv ${folder}`;
    await $`${folder}/bin/pip install --quiet --disable-pip-version-check ${name}==${version}`;
  };
  return join(await cached(cache, `${name}-${version}`, install), "bin");
}
