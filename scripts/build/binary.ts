import { bun } from "./bun.ts";

// Bytecode and chunks that load late keep the start quick. Bytecode needs the ESM format.
const COMPILE = ["--compile", "--minify", "--keep-names", "--bytecode", "--format=esm", "--splitting"];
// Without these, the binary would read .env and run the preloads of a bunfig.toml in the user's folder.
const SEALED = ["--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig"];
// Without these, a plugin could not import the packages in its own node_modules.
const FOR_PLUGINS = ["--compile-autoload-package-json", "--compile-autoload-tsconfig"];

/** `target` is as in `linux-arm64-musl`; the default is this machine. */
export function buildBinary(file: string, target?: string): Promise<void> {
  const platform = target === undefined ? [] : [`--target=bun-${target}`];
  return bun("build", "src/cli/main.ts", ...COMPILE, ...SEALED, ...FOR_PLUGINS, ...platform, "--outfile", file);
}
