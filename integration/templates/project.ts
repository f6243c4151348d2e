import { readFileSync } from "node:fs";
import { tempFolder } from "../../tests/support/cli.ts";

/** A folder with a document, and with the tests that a toolchain has generated from it and compiled. */
export async function buildProject(toolchain, document, settings = {}, options = {}, more = {}) {
  const { assertResponseExamples, fileHeaderComment, compact, ...forPostman } = options;
  const templateVariables = toolchain.set === "pytest" ? {} : { package: "com.example.api" };
  const output =
    toolchain.set === "postman"
      ? {
          generator: "postman",
          generatorOptions: forPostman,
        }
      : {
          generator: "template",
          generatorOptions: { templateSet: toolchain.set, templateVariables, ...options },
        };
  const project = tempFolder({
    "openapi.yaml":
      typeof document === "string" ? readFileSync(document) : JSON.stringify(document),
    "testgen.yaml": JSON.stringify({
      specFile: "openapi.yaml",
      ...output,
      testGenerationSettings: settings,
      ...more,
    }),
  });
  await toolchain.build(project);
  return project;
}
