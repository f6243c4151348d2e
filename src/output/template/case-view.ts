import { stringifyJson } from "../../data/json.ts";
import { asList } from "../../data/values.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { headerIn } from "../../http/headers.ts";
import { toText } from "../../http/text.ts";
import type { KeyValue, TestCase } from "../../model/test-case.ts";
import { classifyMediaType } from "../../spec/media-types.ts";
import { isScopeCase } from "../exported/identity/credential-variables.ts";
import type { Syntax } from "../exported/syntax.ts";
import { hasJsonExample } from "./code-view.ts";

const NEEDS_DATA = "Passes only if the API knows the data that it sends.";
const NEEDS_TOKEN = "Needs a token that holds only the scopes that its variable names.";

/**
 * Builds what a template sees of a case as plain data: its own fields, and the request that they
 * make.
 */
export function buildCaseView(
  testCase: TestCase,
  generated: GeneratedSuite,
  syntax: Syntax,
  hasSetUp: boolean,
) {
  const { name, method, path, body, expectedBody, responseBodyMediaType, needToComplete } =
    testCase;
  const request = generated.encode(testCase);
  const pair = (key: string, value: unknown) => {
    const text = toText(value);
    return { key, value: text, escapedKey: syntax.escape(key), escapedValue: syntax.escape(text) };
  };
  const pairs = (all: readonly KeyValue[]) => all.map(({ key, value }) => pair(key, value));
  const bodyView = (rawBody: string, value: unknown) => ({
    rawBody,
    escapedRawBody: syntax.escape(rawBody),
    body: value,
  });
  const asText = classifyMediaType(responseBodyMediaType ?? "") === "json" ? stringifyJson : toText;
  const contentType = headerIn(request.headers, "content-type");
  return {
    testCaseName: name,
    description: name,
    httpMethod: method.toLowerCase(),
    path,
    expectedStatusCode: testCase.expectedStatusCode,
    headers: pairs(testCase.headers),
    pathParams: Object.entries(testCase.pathParams).map(([key, value]) => pair(key, value)),
    queryParams: Object.entries(testCase.queryParams).flatMap(([key, value]) =>
      asList(value).map((item) => pair(key, item)),
    ),
    cookies: pairs(testCase.cookie),
    requestBody: request.body === null ? null : bodyView(request.body, body),
    // The encoder's, because that of a multipart body names its boundary.
    requestBodyMediaType: request.body === null ? null : contentType,
    expectedResponseBody:
      expectedBody === null ? null : bodyView(asText(expectedBody), expectedBody),
    responseBodyMediaType,
    assertJsonResponseBody: hasJsonExample(testCase, generated),
    shouldHaveBody: /^(POST|PUT|PATCH)$/.test(method),
    needToComplete,
    notes: listNotes(testCase, hasSetUp),
    request: {
      method: request.method,
      url: request.url,
      headers: request.headers.map(([key, value]) => pair(key, value)),
      body: request.body,
      hasBody: request.body !== null,
      hasCommonMethod: /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/.test(method),
    },
  };
}

function listNotes(testCase: TestCase, hasSetUp: boolean): string[] {
  if (isScopeCase(testCase)) {
    return [NEEDS_TOKEN];
  }
  return testCase.needToComplete && !hasSetUp ? [NEEDS_DATA] : [];
}
