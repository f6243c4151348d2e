import { readFileSync } from "node:fs";
import { tempFolder } from "../../tests/support/cli.ts";

/** A folder with a document, and with the tests that a toolchain has generated from it and compiled. */
export async function buildProject(toolchain, document, settings = {}, options = {}) {
  const templateVariables = toolchain.set === "pytest" ? {} : { package: "com.example.api" };
  const output =
    toolchain.set === "postman"
      ? {
          generator: "postman",
          generatorOptions: { setUp: options.setUp, strictStatus: options.strictStatus },
        }
      : {
          generator: "template",
          generatorOptions: { templateSet: toolchain.set, templateVariables, ...options },
        };
  const project = tempFolder({
    "openapi.yaml": readFileSync(document),
    "testgen.yaml": JSON.stringify({
      specFile: "openapi.yaml",
      ...output,
      testGenerationSettings: settings,
    }),
  });
  await toolchain.build(project);
  return project;
}
