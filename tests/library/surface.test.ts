import { describe, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../support/cli.ts";

// Each name is a promise. Add one deliberately, and never take one away.
const SURFACE = {
  index: {
    values: `ARTIFACT_GENERATOR AUTH_RULE BUILT_IN_RULES BuiltInRules CHECK CREDENTIAL_SOURCE DefaultTestSuiteGenerator
      InputError LOGGER MODULE OPERATION_PROVIDER OPTIONS Outcome PARAMETER_PROVIDER PatternSupportModule
      REPORTER REQUEST_BODY_PROVIDER ResponseExampleExtractor RuleValue SCHEMA_RULE
      SchemaExampleValueGeneratorFactory TEST_SUITE_GENERATOR TestGenerationRunner UsageError VALUE_PROVIDER
      createContainer generateSuites inject injectAll injectable mergeTestCaseOutcomes runProviderSafely
      REQUEST_HOOK RESOURCE_RECIPE runSuites`,
    types: `ApiDocument ArtifactContext ArtifactGenerator AuthValidationRule CaseResult Config Container
      CredentialAnswer CredentialRequest CredentialSource DocumentSource Drift ErrorHandlingConfig Evidence
      ExampleValueOptions ExampleValueSettings Failure GeneratedSuite GenerationError GenerationReport
      GenerationResult HttpRequest KeyValue Logger MediaType Operation OperationResult OutputFiles Parameter
      PartialSuccess Position Reporter RequestBody ResponseExample RunReport RunnerOptions Schema
      SchemaExampleValueGenerator SchemaValidationRule SchemaValueProvider SecurityScheme SecurityValues
      SimpleSchemaValidationRule Success SuiteDraft Supply TestCase TestCaseProvider TestGenerationContext
      TestGenerationModule TestGenerationSettings TestGeneratorExecutionOptions TestSuite TestSuiteGenerator
      Token Warning WriteResult Check Exchange Finding Observation ProbeContext ProbeObservation
      RequestHook ResourceRecipe RunControls RunEvent`,
  },
  "example-value": {
    values: "SchemaExampleValueGeneratorFactory",
    types: "ExampleValueOptions Schema SchemaExampleValueGenerator SchemaValueProvider",
  },
  testing: { values: "createBasicTestCase createTestContext", types: "TestContextOptions" },
};

const sourceOf = (file) => readFileSync(join(ROOT, "src", file), "utf8");
const words = (text) => text.split(/\s+/).sort();
const DECLARATION = "export (?:async )?(?:interface|type|class|const|function)";

/** Each name that an entry exports, with the file that it comes from. */
function exportsOf(entry) {
  const source = sourceOf(entry);
  const passedOn = [...source.matchAll(/^export (?:type )?\{([^}]+)\} from "(.+)"/gm)].flatMap(
    ([, list, file]) => list.match(/\w+(?=\s*(,|$))/g).map((name) => [name, file]),
  );
  const declared = [...source.matchAll(new RegExp(`^${DECLARATION} (\\w+)`, "gm"))].map(
    ([, name]) => [name, `./${entry}`],
  );
  expect(source).not.toContain("export *");
  return [...passedOn, ...declared];
}

describe.each(Object.entries(SURFACE))("%s", (name, { values, types }) => {
  test("exports just these names", async () => {
    expect(Object.keys(await import(`../../src/${name}.ts`)).sort()).toEqual(words(values));
    expect(
      exportsOf(`${name}.ts`)
        .map(([exported]) => exported)
        .sort(),
    ).toEqual(words(`${values} ${types}`));
  });

  test("gives each a doc comment", () => {
    const isBare = ([exported, file]) =>
      file.startsWith(".") &&
      !new RegExp(`\\*/\\n(@.*\\n)?${DECLARATION} ${exported}\\b`).test(sourceOf(file));
    expect(exportsOf(`${name}.ts`).filter(isBare)).toEqual([]);
  });
});

test("the package has just these entries", () => {
  const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(Object.keys(exports)).toEqual([".", "./example-value", "./testing", "./package.json"]);
});
