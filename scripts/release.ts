// Writes what a release holds: a binary for each target, the bundles, and their checksums.
// `bun scripts/release.ts [--out FOLDER] [TARGET…]`; with no target, all are built.
import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildBinary } from "./build/binary.ts";
import { buildBundles } from "./build/bundles.ts";

const TARGETS = [
  "linux-x64",
  "linux-arm64",
  "linux-x64-musl",
  "linux-arm64-musl",
  "darwin-x64",
  "darwin-arm64",
  "windows-x64",
];
const CHECKSUMS = "SHA256SUMS";

const { values, positionals } = parseArgs({
  options: { out: { type: "string", default: "dist/release" } },
  allowPositionals: true,
});
const unknown = positionals.find((target) => !TARGETS.includes(target));
if (unknown !== undefined) {
  console.error(`Unknown target "${unknown}". There are: ${TARGETS.join(", ")}.`);
  process.exit(2);
}

const out = resolve(values.out);
await buildBundles(out);
for (const target of positionals.length > 0 ? positionals : TARGETS) {
  await buildBinary(join(out, `openapi-testgen-${target}${target.startsWith("windows") ? ".exe" : ""}`), target);
}

let sums = "";
for (const name of readdirSync(out).sort()) {
  if (name !== CHECKSUMS) sums += `${Bun.SHA256.hash(await Bun.file(join(out, name)).bytes(), "hex")}  ${name}\n`;
}
await Bun.write(join(out, CHECKSUMS), sums);
process.stdout.write(sums);
