import { stringifyJson } from "../../data/json.ts";
import { isObject } from "../../data/values.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { Operation } from "../../spec/document.ts";
import { classifyMediaType } from "../../spec/media-types.ts";
import type { CodeWriter } from "../exported/code-writer.ts";
import { findMissingHeaders } from "../exported/missing-headers.ts";
import type { ExportedTest, OpenRequest } from "../exported/model.ts";
import { listVariables } from "../exported/uses.ts";
import type { Templates } from "./choose-templates.ts";
import type { Conventions } from "./template-sets.ts";

const LONGEST_TITLE = 500;

export interface CodeContext {
  readonly generated: GeneratedSuite;
  readonly templates: Templates;
  readonly writer: CodeWriter;
  readonly assertResponseExamples: boolean;
}

/** Gives a test as expressions of the target language. */
export function buildCodeView(test: ExportedTest, context: CodeContext) {
  const { generated, templates, writer } = context;
  const { testCase, request, statuses } = test;
  const { literal } = templates.syntax;
  const expectedFields = context.assertResponseExamples
    ? findExampleFields(testCase, generated)
    : null;
  const skipReason =
    test.heldBack ?? whyUnsendable(request, generated.operation, templates.conventions);
  const isExact = statuses.length === 1 && statuses[0] === testCase.expectedStatusCode;
  return {
    title: writeTitleLiteral(testCase.name, templates),
    ...writer.writeRequest(request),
    ...writer.writeSetUp(test),
    statuses: isExact ? null : writer.writeStatuses(statuses),
    known: skipReason === undefined ? writer.writeKnown(test.known) : null,
    control: test.control !== undefined,
    expectedFields: expectedFields === null ? null : writer.writeParts([expectedFields]),
    variables: listVariables(test).map(literal).join(", "),
    skipReason: skipReason === undefined ? null : literal(skipReason),
    calls: writer.listCredentialReaders(request),
  };
}

/** Writes a title as one literal that is short enough for an annotation. */
export function writeTitleLiteral(text: string, { syntax }: Templates): string {
  return `"${syntax.escape(text.length > LONGEST_TITLE ? `${text.slice(0, LONGEST_TITLE)}...` : text)}"`;
}

/**
 * Whether a case's expected body is JSON that someone wrote, and not merely built from a schema.
 */
export function hasJsonExample(
  testCase: TestCase,
  { hasWrittenResponse }: GeneratedSuite,
): boolean {
  const { method, responseBodyMediaType } = testCase;
  return (
    method !== "HEAD" &&
    classifyMediaType(responseBodyMediaType ?? "") === "json" &&
    hasWrittenResponse(testCase)
  );
}

function findExampleFields(testCase: TestCase, generated: GeneratedSuite): string | null {
  const { expectedBody } = testCase;
  return isObject(expectedBody) && hasJsonExample(testCase, generated)
    ? stringifyJson(expectedBody)
    : null;
}

/**
 * A test that cannot leave a required header out would send a valid request, and raise a false
 * alarm.
 */
function whyUnsendable(
  request: OpenRequest,
  operation: Operation,
  conventions: Conventions,
): string | undefined {
  const putBack = findMissingHeaders(request, operation).find((name) =>
    conventions.addedHeaders.includes(name.toLowerCase()),
  );
  if (putBack !== undefined) {
    return `The HTTP client always sends ${putBack}.`;
  }
  const url = request.url.map((part) => (typeof part === "string" ? part : "value")).join("");
  return conventions.whyUnsendable({ method: request.method, url });
}
