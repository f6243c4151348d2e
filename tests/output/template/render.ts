import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { resolveConfig } from "../../../src/config/config.ts";
import { createContainer } from "../../../src/container.ts";
import { openJob } from "../../../src/jobs/job.ts";
import { writeArtifacts } from "../../../src/jobs/write-artifacts.ts";
import { tempFolder } from "../../support/cli.ts";

export const REQUIRED_ID = [
  { name: "id", in: "query", required: true, schema: { type: "string" } },
];

/** A document with one operation for each name, which has one case. */
export function documentOf(...names) {
  const paths = names.map((operationId, i) => [
    `/things/${i}`,
    { get: { operationId, parameters: REQUIRED_ID } },
  ]);
  return {
    openapi: "3.1.0",
    info: { title: "Things", version: "1" },
    paths: Object.fromEntries(paths),
  };
}

export function filesIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const paths = files.map(({ parentPath, name }) => join(parentPath, name)).sort();
  return Object.fromEntries(
    paths.map((path) => [relative(folder, path), readFileSync(path, "utf8")]),
  );
}

/** The files that the generator leaves in the output folder, by name. */
export async function render(
  document,
  generatorOptions = {},
  { settings = {}, outputDir = tempFolder(), ...more } = {},
) {
  const options = resolveConfig({
    generator: "template",
    generatorOptions,
    outputDir,
    testGenerationSettings: settings,
    ...more,
  });
  const input = typeof document === "string" ? { path: document } : { content: document };
  await writeArtifacts(await openJob(createContainer(), options, input));
  return filesIn(outputDir);
}

/** What a custom template makes of a document with one operation. */
export async function renderCustom(
  document,
  template,
  { files = {}, settings = {}, ...options } = {},
) {
  const customTemplateDir = tempFolder({ "class.mustache": template, ...files });
  const all = { customTemplateDir, classTemplatePath: "class.mustache", ...options };
  return Object.values(await render(document, all, { settings })).join("");
}
