import { resolve } from "node:path";

export const ROOT = resolve(import.meta.dir, "../..");

/**
 * Runs this Bun in the project's root, where it finds tsconfig.json. It is quiet unless it fails.
 */
export async function bun(...args: string[]): Promise<void> {
  const { exitCode, stdout, stderr } = await Bun.$`${process.execPath} ${args}`
    .cwd(ROOT)
    .quiet()
    .nothrow();
  if (exitCode !== 0) {
    throw new Error(`bun ${args.join(" ")} failed:\n${stdout}${stderr}`);
  }
}
