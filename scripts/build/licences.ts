import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./bun.ts";

const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

/**
 * The licence of the project, then that of each package that has a file among a bundle's inputs.
 */
export function licencesOf(inputs: readonly string[]): string {
  const folders = new Set(
    inputs.flatMap((file) => PACKAGE_FOLDER.exec(file.replaceAll("\\", "/"))?.[0] ?? []),
  );
  const notices = [...folders].map((folder) => noticeOf(join(ROOT, folder))).sort();
  return `${[noticeOf(ROOT), ...new Set(notices)].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}

function noticeOf(folder: string): string {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const [file] = readdirSync(folder)
    .filter((entry) => /^licen[cs]e/i.test(entry))
    .sort();
  const text = file === undefined ? "" : readFileSync(join(folder, file), "utf8");
  return `${name} ${version} (${license})\n\n${text}`.trim();
}
