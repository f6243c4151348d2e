import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Options } from "./options.ts";

/** The path of one of the referee's programs. */
export function findRefereeProgram(name: "main" | "corpus", { referee }: Options): string {
  if (referee === undefined) {
    throw new Error("this section needs --referee.");
  }
  return join(statSync(referee).isDirectory() ? referee : dirname(referee), `${name}.ts`);
}
