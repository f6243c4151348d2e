import { createContainer, OPERATION_PROVIDER, TestGenerationRunner } from "openapi-testgen";

// Of cases that are equally deep, the budget keeps the first, so the order of the providers decides which stay.
const container = createContainer().reorder(
  OPERATION_PROVIDER,
  "ParameterTestCaseProviderForOperation",
);

const { suites } = await new TestGenerationRunner({ container }).generate(
  new URL("../gallery.yaml", import.meta.url),
  {
    testGenerationSettings: {
      includeOperations: { "/pictures": "GET" },
      maxTestCasesPerOperation: 1,
    },
  },
);

for (const { name } of suites.flatMap(({ testCases }) => testCases)) {
  console.log(name);
}
