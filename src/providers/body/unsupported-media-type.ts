import { injectable } from "tsyringe";
import { encodeRequest } from "../../http/encoder.ts";
import { Outcome } from "../../model/outcome.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { TestGenerationContext } from "../../rules/context.ts";
import type { RequestBody } from "../../spec/document.ts";
import { findDeclaredMedia, stripMediaParameters } from "../../spec/media-types.ts";
import { asInvalidCase } from "../changes.ts";
import type { TestCaseProvider } from "../test-case-provider.ts";

const FOREIGN_TYPES = ["application/x-unsupported", "model/x-unsupported"];

/** Sends the valid body under a media type that the operation does not list. */
@injectable()
export class UnsupportedMediaTypeTestProvider implements TestCaseProvider<RequestBody> {
  readonly id = "testgen.providers.body.UnsupportedMediaTypeTestProvider";

  provideTestCases(
    element: RequestBody,
    { validCase, operation, ledger }: TestGenerationContext,
  ): Outcome<TestCase[]> {
    const foreign = FOREIGN_TYPES.find(
      (type) => findDeclaredMedia(element.content, type) === undefined,
    );
    // `application/octet-stream` is how documents say "any file", and their servers take any type.
    const takesAnyFile = element.content.some(
      ({ name }) => stripMediaParameters(name) === "application/octet-stream",
    );
    const { body } = encodeRequest(validCase, operation);
    if (foreign === undefined || takesAnyFile || !body) {
      return Outcome.of([]);
    }
    const testCase = asInvalidCase(
      { ...validCase, body, requestBodyMediaType: foreign },
      "Unsupported Media Type",
      this.id,
      415,
    );
    const constraints = [{ pointer: `${element.pointer}/content`, keyword: "mediaType" }];
    return Outcome.of([ledger.record(testCase, { element, constraints })]);
  }
}
