import { injectable } from "tsyringe";
import { encodeRequest } from "../../http/encoder.ts";
import { headerIn } from "../../http/headers.ts";
import { Outcome } from "../../model/outcome.ts";
import type { KeyValue, TestCase } from "../../model/test-case.ts";
import { getPresenceConstraint } from "../../proof/element.ts";
import type { TestGenerationContext } from "../../rules/context.ts";
import { LEGACY_PACKAGE } from "../../rules/rule-ids.ts";
import { isValid } from "../../schema/validation/validate.ts";
import type { Operation, RequestBody } from "../../spec/document.ts";
import { classifyMediaType, findDeclaredMedia } from "../../spec/media-types.ts";
import { asInvalidCase } from "../changes.ts";
import type { TestCaseProvider } from "../test-case-provider.ts";

/** Leaves out a required body. */
@injectable()
export class MissedRequiredRequestBodyTestProvider implements TestCaseProvider<RequestBody> {
  readonly id = `${LEGACY_PACKAGE}.providers.body.MissedRequiredRequestBodyTestProvider`;

  provideTestCases(
    body: RequestBody,
    { validCase, operation, ledger }: TestGenerationContext,
  ): Outcome<TestCase[]> {
    if (!body.required) {
      return Outcome.of([]);
    }
    const headers = keepContentType(validCase, operation, body);
    const testCase = asInvalidCase(
      { ...validCase, headers, body: null, requestBodyMediaType: null },
      "Required Request Body is missing",
      this.id,
    );
    return Outcome.of([
      ledger.record(testCase, { element: body, constraints: [getPresenceConstraint(body)] }),
    ]);
  }
}

/**
 * Without `Content-Type`, some servers answer 415 before they look for the body. It goes among the
 * headers because saved cases with a media type and no body have always been sent without it.
 */
function keepContentType(validCase: TestCase, operation: Operation, body: RequestBody): KeyValue[] {
  const contentType = headerIn(encodeRequest(validCase, operation).headers, "content-type");
  const isListed = validCase.headers.some(({ key }) => key.toLowerCase() === "content-type");
  if (contentType === undefined || isListed || takesEmptyForm(body, contentType)) {
    return validCase.headers;
  }
  return [...validCase.headers, { key: "Content-Type", value: contentType }];
}

/** A form's `Content-Type` with no body is a form without fields, which may be valid. */
function takesEmptyForm({ content }: RequestBody, contentType: string): boolean {
  const media = findDeclaredMedia(content, contentType);
  return (
    media !== undefined && classifyMediaType(contentType) === "form" && isValid(media.schema, {})
  );
}
