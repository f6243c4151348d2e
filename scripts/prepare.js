// npm runs this to make a package of the checkout: for `npm pack`, and for an install from git or from a folder.
// It fetches Bun, since only Node and npm are sure to be there.
import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";

const BUN = "npx --yes bun@1.5.0";

const { env } = process;
const isInCheckout = realpathSync(env.INIT_CWD ?? ".").startsWith(realpathSync("."));
const isForPackage = ["pack", "publish", "link"].includes(env.npm_command) || env.npm_config_global === "true";

// An install of the project's own dependencies runs this script too, and has to stay quick.
if (isForPackage || !isInCheckout) {
  // npm hands its flags down, and these would change what npx does.
  const plain = Object.entries(env).filter(([name]) => !/^npm_config_(global|location|dry_run|json)$/i.test(name));
  const command = `${BUN} install --frozen-lockfile --ignore-scripts && ${BUN} scripts/build.ts --bundles-only`;
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2], env: Object.fromEntries(plain) });
  process.exitCode = status ?? 1;
}
