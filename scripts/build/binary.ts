import { bun } from "./bun.ts";

// Chunks that load late keep the start quick.
const COMPILE = ["--compile", "--minify", "--keep-names", "--format=esm", "--splitting"];
// A run is over before a JIT has paid for itself, so machine code makes it two to six times as
// fast. Plugins come from disk.
const AHEAD_OF_TIME = ["--aot", "--aot-allow-code-from-disk"];
// Bun makes machine code only for the platform that it runs on. Next best is bytecode, with a JIT
// that starts late.
const AS_BYTECODE = ["--bytecode", "--compile-jit-policy=30"];
// Without these, the binary would read .env and run the preloads of a bunfig.toml in the user's
// folder.
const SEALED = ["--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig"];
// Without these, a plugin could not import the packages in its own node_modules.
const FOR_PLUGINS = ["--compile-autoload-package-json", "--compile-autoload-tsconfig"];

export const TARGETS = [
  "linux-x64",
  "linux-arm64",
  "linux-x64-musl",
  "linux-arm64-musl",
  "darwin-x64",
  "darwin-arm64",
  "windows-x64",
];

export function findThisTarget(): string {
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  const isMusl = process.platform === "linux" && header.glibcVersionRuntime === undefined;
  return `${process.platform.replace("win32", "windows")}-${process.arch}${isMusl ? "-musl" : ""}`;
}

/** `target` is as in `linux-arm64-musl`; the default is this machine. */
export async function buildBinary(file: string, target: string = findThisTarget()): Promise<void> {
  const code =
    target === findThisTarget() ? AHEAD_OF_TIME : [...AS_BYTECODE, `--target=bun-${target}`];
  await bun(
    "build",
    "src/cli/main.ts",
    ...COMPILE,
    ...code,
    ...SEALED,
    ...FOR_PLUGINS,
    "--outfile",
    file,
  );
  if (process.platform === "darwin" && target.startsWith("darwin")) {
    await signForMacOs(file);
  }
}

/**
 * Bun adds the program to a runtime that is signed already, which can leave a signature that macOS
 * refuses.
 */
async function signForMacOs(file: string): Promise<void> {
  await Bun.$`codesign --remove-signature ${file}`.quiet().nothrow();
  await Bun.$`codesign --force --sign - ${file}`;
  await Bun.$`codesign --verify --strict ${file}`;
}
