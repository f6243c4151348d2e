// Fails where a folder of src/ imports from one that comes after it.
import { dirname, join, sep } from "node:path";

const LAYERS =
  "model data parsing config spec schema example-value lint http proof rules search providers generation resources output run".split(
    " ",
  );

/** The files at the top of src/, and the folders that are not listed, come last. */
function rankOf(path: string): number {
  const rank = LAYERS.indexOf(path.split(sep)[0] ?? "");
  return rank < 0 ? LAYERS.length : rank;
}

const faults: string[] = [];
for (const file of [...new Bun.Glob("**/*.ts").scanSync("src")].sort()) {
  const source = await Bun.file(join("src", file)).text();
  for (const [, specifier = ""] of source.matchAll(/(?:from |import\(?\s*)"(\.[^"]+\.ts)"/g)) {
    if (rankOf(join(dirname(file), specifier)) > rankOf(file)) faults.push(`src/${file} imports ${specifier}`);
  }
}
console.log(faults.length === 0 ? "Every import goes to an earlier folder." : faults.join("\n"));
process.exitCode = faults.length === 0 ? 0 : 1;
