// Writes the binary for this machine and the portable bundles to dist/.
import { parseArgs } from "node:util";
import { $ } from "bun";

const { values } = parseArgs({
  options: { out: { type: "string", default: "dist" }, "binary-only": { type: "boolean" } },
});

const COMPILE = ["--compile", "--minify", "--keep-names", "--bytecode", "--format=esm", "--splitting"];
// Without these, the binary would read .env and run the preloads of a bunfig.toml in the user's folder.
const SEALED = ["--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig"];

await $`${process.execPath} build src/cli/main.ts ${COMPILE} ${SEALED} --outfile ${values.out}/openapi-testgen`.quiet();
if (!values["binary-only"])
  await $`${process.execPath} build src/cli/main.ts --target=node --outfile ${values.out}/cli.js`.quiet();
