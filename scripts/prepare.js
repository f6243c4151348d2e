// npm runs this to make a package of the checkout: for `npm pack`, and for an install from git or from a folder.
// It fetches Bun, since only Node and npm are sure to be there.
import { spawnSync } from "node:child_process";
import { lstatSync, mkdirSync, realpathSync, rmSync } from "node:fs";
import { basename, join, sep } from "node:path";

const BUN = "npx --yes bun@1.5.0";

const { env } = process;
const here = realpathSync(".");
const isGlobal = env.npm_config_global === "true" || env.npm_config_location === "global";

/** An install of the project's own dependencies runs this script too, and has to stay quick. */
function isForPackage() {
  // For a git URL, npm first installs in a clone, and then runs this script again to pack it.
  if (env._PACOTE_NO_PREPARE_) {
    return false;
  }
  const isStartedHere = `${realpathSync(env.INIT_CWD ?? ".")}${sep}`.startsWith(here + sep);
  return !isStartedHere || isGlobal || ["pack", "publish", "link"].includes(env.npm_command);
}

/** Under `--global`, that first install links the clone in the package's place. npm would unpack into it, then delete it. */
function unlinkClone() {
  const place = join(
    env.npm_config_global_prefix,
    sep === "/" ? "lib" : "",
    "node_modules",
    env.npm_package_name,
  );
  if (
    !lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink() ||
    realpathSync(place) !== here
  ) {
    return;
  }
  rmSync(place);
  mkdirSync(place);
}

function build() {
  // npm hands its flags down, and these would change what npx does.
  const plain = Object.entries(env).filter(
    ([name]) => !/^npm_config_(global|location|dry_run|json)$/i.test(name),
  );
  const command = `${BUN} install --frozen-lockfile --ignore-scripts && ${BUN} scripts/build.ts --bundles-only`;
  return (
    spawnSync(command, { shell: true, stdio: ["ignore", 2, 2], env: Object.fromEntries(plain) })
      .status ?? 1
  );
}

if (isForPackage()) {
  if (isGlobal && basename(here).startsWith("git-clone")) {
    unlinkClone();
  }
  process.exitCode = build();
}
