import { stringifyJson } from "../../data/json.ts";
import { isObject } from "../../data/values.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import type { HttpRequest } from "../../http/encoder.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { Operation } from "../../spec/document.ts";
import { mediaKindOf } from "../../spec/media-types.ts";
import type { Templates } from "./choose-templates.ts";
import type { OpenRequest, Variable } from "./credential-variables.ts";
import { expressionOf } from "./expression.ts";
import type { Conventions } from "./template-sets.ts";

/** A case as expressions of the target language. */
export interface CodeView {
  readonly title: string;
  readonly url: string;
  readonly headers: readonly { key: string; value: string; isContentType: boolean; isProto: boolean }[];
  readonly hasHeaders: boolean;
  readonly body: string | null;
  /** The JSON object whose fields the response must have. */
  readonly expectedFields: string | null;
  /** The names of the environment variables that it reads, separated by commas. */
  readonly variables: string;
  readonly skipReason: string | null;
  /** The support functions that the expressions call. */
  readonly calls: readonly string[];
}

const LONGEST_TITLE = 500;

const READERS = { header: ["credential"], query: ["query", "credential"], cookie: ["cookie", "credential"] } as const;

export function codeView(
  testCase: TestCase,
  request: OpenRequest,
  operation: Operation,
  templates: Templates,
  expectedFields: string | null,
): CodeView {
  const { syntax, conventions } = templates;
  const readerOf = (variable: Variable): string => conventions.functionName(READERS[variable.in]);
  const read = (variable: Variable) => ({ code: `${readerOf(variable)}(${syntax.literal(variable.name)})` });
  const withVariables = (text: string): string =>
    expressionOf(
      request.split(text).map((part) => (typeof part === "string" ? part : read(part))),
      syntax,
    );
  const plain = (text: string | null): string | null => (text === null ? null : expressionOf([text], syntax));
  const obstacle = obstacleTo(request, operation, conventions);
  return {
    title: titleOf(testCase.name, templates),
    url: withVariables(request.url),
    headers: request.headers.map(([name, value]) => ({
      key: expressionOf([name], syntax),
      value: withVariables(value),
      isContentType: name.toLowerCase() === "content-type",
      // In a JavaScript object, this one key has to be a computed one.
      isProto: name === "__proto__",
    })),
    hasHeaders: request.headers.length > 0,
    body: plain(request.body),
    expectedFields: plain(expectedFields),
    variables: [...new Set(request.variables.map(({ name }) => syntax.literal(name)))].join(", "),
    skipReason: obstacle === undefined ? null : syntax.literal(obstacle),
    calls: request.variables.map(readerOf),
  };
}

/** One literal, short enough for an annotation. */
export function titleOf(text: string, { syntax }: Templates): string {
  return `"${syntax.escape(text.length > LONGEST_TITLE ? `${text.slice(0, LONGEST_TITLE)}...` : text)}"`;
}

/** Whether a case's expected body is JSON that someone wrote, and not merely built from a schema. */
export function hasJsonExample(testCase: TestCase, { hasWrittenResponse }: GeneratedSuite): boolean {
  const { method, responseBodyMediaType } = testCase;
  return method !== "HEAD" && mediaKindOf(responseBodyMediaType ?? "") === "json" && hasWrittenResponse(testCase);
}

export function exampleFieldsOf(testCase: TestCase, generated: GeneratedSuite): string | null {
  const { expectedBody } = testCase;
  return isObject(expectedBody) && hasJsonExample(testCase, generated) ? stringifyJson(expectedBody) : null;
}

/** A test that cannot leave a required header out would send a valid request, and raise a false alarm. */
function obstacleTo(request: HttpRequest, { parameters }: Operation, conventions: Conventions): string | undefined {
  const sent = request.headers.map(([name]) => name.toLowerCase());
  const isPutBack = (name: string): boolean => conventions.addedHeaders.includes(name) && !sent.includes(name);
  const header = parameters.find(
    ({ in: where, name, required }) => where === "header" && required && isPutBack(name.toLowerCase()),
  );
  return header ? `The HTTP client always sends ${header.name}.` : conventions.obstacleTo(request);
}
