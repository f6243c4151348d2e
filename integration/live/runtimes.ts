import { join } from "node:path";
import { binary, ROOT, tempFolder } from "../../tests/support/cli.ts";

const bundles = tempFolder();
await Bun.$`${process.execPath} scripts/build.ts --bundles-only --out ${bundles}`.cwd(ROOT).quiet();

/** The words that start the product under each runtime. */
export const RUNTIMES = {
  "the binary": [binary()],
  Node: ["node", join(bundles, "cli.js")],
  Deno: [
    "deno",
    "run",
    "--allow-read",
    "--allow-write",
    "--allow-env",
    "--allow-net",
    join(bundles, "cli.js"),
  ],
};
