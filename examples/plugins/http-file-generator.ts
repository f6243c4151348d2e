import {
  ARTIFACT_GENERATOR,
  type ArtifactGenerator,
  type TestGenerationModule,
} from "openapi-testgen";

/** Writes the requests as a .http file, which editors can send one by one. */
const httpFileGenerator: ArtifactGenerator = {
  id: "http-file",
  generate(suites, { files, options }) {
    const baseUrl = String(options.baseUrl ?? "http://localhost:8080");
    const requests = [...suites].flatMap(({ suite, encode }) =>
      suite.testCases.map((testCase) => {
        const { method, url, headers, body } = encode(testCase, baseUrl);
        const title = `### ${suite.operationName}: ${testCase.name} (${testCase.expectedStatusCode})`;
        const head = [
          title,
          `${method} ${url}`,
          ...headers.map(([name, value]) => `${name}: ${value}`),
        ];
        return `${head.join("\n")}\n\n${body === null ? "" : `${body}\n\n`}`;
      }),
    );
    files.write("requests.http", requests);
  },
};

export default {
  id: "http-file",
  configure: (container) => container.add(ARTIFACT_GENERATOR, httpFileGenerator),
} satisfies TestGenerationModule;
