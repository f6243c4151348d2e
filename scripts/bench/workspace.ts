import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { $ } from "bun";
import { type Command, type LoggedSample, measure } from "./measure.ts";
import type { Options } from "./options.ts";

export const CHECKOUT = join(import.meta.dir, "../..");
export const SHOP = join(CHECKOUT, "fixtures/shop.yaml");

/** The file that the default generator writes, from the folder that the tool ran in. */
const SUITE_FILE = "generated/test-suites.json";

export interface Generation extends LoggedSample {
  readonly outputBytes: number;
}

export function program(name: string): string {
  return join(import.meta.dir, "programs", `${name}.ts`);
}

/** The binary under test, and a scratch folder that goes when the process ends. */
export class Workspace {
  readonly binary: string;

  private constructor(
    readonly options: Options,
    private readonly scratch: string,
  ) {
    this.binary = options.binary ?? join(scratch, "openapi-testgen");
  }

  static async open(options: Options): Promise<Workspace> {
    mkdirSync(options.cache, { recursive: true });
    // Not the system's temporary folder, which may be held in memory: one output is huge.
    const scratch = mkdtempSync(join(options.cache, "scratch-"));
    process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
    for (const signal of ["SIGINT", "SIGTERM"]) {
      process.on(signal, () => process.exit(1));
    }
    if (!options.binary) {
      await $`${process.execPath} scripts/build.ts --binary-only --out ${scratch}`
        .cwd(CHECKOUT)
        .quiet();
    }
    return new Workspace(options, scratch);
  }

  newFolder(): string {
    return mkdtempSync(join(this.scratch, "run-"));
  }

  /**
   * No run may meet the files of an earlier one: the generator would merge with them, and peers
   * would replay them.
   */
  async inFreshFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
    const folder = this.newFolder();
    try {
      return await work(folder);
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  measure(command: Command): Promise<LoggedSample> {
    return this.inFreshFolder((folder) => measure(command, folder));
  }

  /** Measures the default generator. */
  generate(
    args: readonly string[],
    how: { capSeconds?: number; binary?: string } = {},
  ): Promise<Generation> {
    const { capSeconds, binary = this.binary } = how;
    return this.inFreshFolder(async (folder) => ({
      ...(await measure({ argv: [binary, ...args], capSeconds }, folder)),
      outputBytes: Bun.file(join(folder, SUITE_FILE)).size,
    }));
  }

  /** Runs the tool for the sake of a file that it writes, and gives that file's path. */
  async produceFile(args: readonly string[], file: string = SUITE_FILE): Promise<string> {
    const folder = this.newFolder();
    await measure({ argv: [this.binary, ...args] }, folder);
    return join(folder, file);
  }
}
