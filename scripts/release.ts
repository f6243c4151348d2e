// Writes what a release holds: the binary for this machine, the bundles, and the checksums of all
// files in the folder.
// `bun scripts/release.ts [--out FOLDER] [--binary-only | --bundles-only] [TARGET…]`
import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildBinary, findThisTarget, TARGETS } from "./build/binary.ts";

const CHECKSUMS = "SHA256SUMS";

const { values, positionals } = parseArgs({
  options: {
    out: { type: "string", default: "dist/release" },
    "binary-only": { type: "boolean" },
    "bundles-only": { type: "boolean" },
  },
  allowPositionals: true,
});
const unknown = positionals.find((target) => !TARGETS.includes(target));
if (unknown !== undefined) {
  console.error(`Unknown target "${unknown}". There are: ${TARGETS.join(", ")}.`);
  process.exit(2);
}

const out = resolve(values.out);
if (!values["bundles-only"]) {
  await buildBinaries(positionals.length > 0 ? positionals : [findThisTarget()]);
}
if (!values["binary-only"]) {
  const { buildBundles } = await import("./build/bundles.ts");
  await buildBundles(out);
  await writeChecksums();
}

async function buildBinaries(targets: readonly string[]): Promise<void> {
  for (const target of targets) {
    if (target !== findThisTarget()) {
      console.warn(`${target} is not this machine's target: see docs/install.md.`);
    }
    const extension = target.startsWith("windows") ? ".exe" : "";
    await buildBinary(join(out, `openapi-testgen-${target}${extension}`), target);
  }
}

async function writeChecksums(): Promise<void> {
  const names = readdirSync(out).filter((name) => name !== CHECKSUMS);
  let sums = "";
  for (const name of names.sort()) {
    const bytes = await Bun.file(join(out, name)).bytes();
    sums += `${Bun.SHA256.hash(bytes, "hex")}  ${name}\n`;
  }
  await Bun.write(join(out, CHECKSUMS), sums);
  process.stdout.write(sums);
}
