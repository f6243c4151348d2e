import { resolveConfig } from "../../src/config/config.ts";
import { createContainer } from "../../src/container.ts";
import type { GeneratedSuite } from "../../src/generation/generated-suite.ts";
import { openJob } from "../../src/jobs/job.ts";

/**
 * Generates in this process. `document` is a path, or the parsed content.
 * An error of generation is thrown, or "there is no such case" would be true of a generator that has crashed.
 * A test that is about such an error passes `expectErrors`, and looks at `report.errors` itself.
 */
export async function generate(document, settings = {}, { expectErrors = false } = {}) {
  const options = resolveConfig({ testGenerationSettings: settings });
  const input = typeof document === "string" ? { path: document } : { content: document };
  const { generation, document: loaded } = await openJob(createContainer(), options, input);
  let first: GeneratedSuite | undefined;
  const suites = [...generation.suites(loaded, (_, generated) => (first ??= generated))];
  const { errors } = generation.report;
  if (errors.length > 0 && !expectErrors) {
    throw new Error(`Generation failed: ${JSON.stringify(errors, null, 2)}`);
  }
  const main = suites[0] ?? first;
  const cases = suites.flatMap(({ suite, encode, evidenceOf }) =>
    suite.testCases.map((testCase) => ({
      ...testCase,
      request: encode(testCase),
      evidence: evidenceOf(testCase),
    })),
  );
  return {
    suites,
    cases,
    report: generation.report,
    warnings: generation.report.warnings.map(({ message }) => message),
    names: cases.map(({ name }) => name),
    valid: main?.validCase && { ...main.validCase, request: main.encode(main.validCase) },
    ledger: () => suites.flatMap(({ ledger, suite }) => ledger.entries(suite.testCases)),
    /** The one case whose name ends so. */
    named(ending) {
      const found = cases.filter(({ name }) => name.endsWith(ending));
      if (found.length === 1) {
        return found[0];
      }
      throw new Error(
        `${found.length} cases end in "${ending}":\n${cases.map(({ name }) => name).join("\n")}`,
      );
    },
  };
}

/** A document with the one operation `post /things`. */
export function documentWith(
  operation,
  { version = "3.1.0", path = "/things", method = "post", ...rest } = {},
) {
  const paths = {
    [path]: { [method]: { responses: { 200: { description: "OK" } }, ...operation } },
  };
  return { openapi: version, info: { title: "Things", version: "1" }, paths, ...rest };
}

export function forBody(
  schema,
  { mediaType = "application/json", media = {}, settings = {}, expectErrors = false, ...rest } = {},
) {
  const requestBody = { required: true, content: { [mediaType]: { schema, ...media } } };
  return generate(documentWith({ requestBody }, rest), settings, { expectErrors });
}

export function forParameter(parameter, { settings = {}, ...rest } = {}) {
  const path = parameter.in === "path" ? "/things/{p}" : "/things";
  return generate(
    documentWith({ parameters: [{ name: "p", in: "query", ...parameter }] }, { path, ...rest }),
    settings,
  );
}
