import { injectable } from "tsyringe";
import { Outcome } from "../../model/outcome.ts";
import type { TestCase } from "../../model/test-case.ts";
import { whyUntestable } from "../../proof/body-wire.ts";
import type { TestGenerationContext } from "../../rules/context.ts";
import { collectKinds } from "../../schema/types.ts";
import type { MediaType, RequestBody } from "../../spec/document.ts";
import {
  classifyMediaType,
  concreteType,
  type MediaKind,
  rankMediaTypes,
} from "../../spec/media-types.ts";
import { asInvalidCase } from "../changes.ts";
import type { TestCaseProvider } from "../test-case-provider.ts";

/** Texts that break off, which not even a lenient parser can read. */
const BROKEN: Partial<Record<MediaKind, string>> = {
  json: '{"malformed": [',
  xml: "<malformed><",
  yaml: '{"malformed": [',
};

/** A server has no need to parse a body that may be any text. */
function mustBeParsed(media: MediaType): boolean {
  const kinds = collectKinds(media.schema);
  return (
    !media.name.endsWith("/*") &&
    kinds.size > 0 &&
    !kinds.has("string") &&
    whyUntestable(media) === undefined
  );
}

/** Sends a body that cannot be parsed as its media type. */
@injectable()
export class MalformedRequestBodyTestProvider implements TestCaseProvider<RequestBody> {
  readonly id = "testgen.providers.body.MalformedRequestBodyTestProvider";

  provideTestCases(
    element: RequestBody,
    { validCase, ledger }: TestGenerationContext,
  ): Outcome<TestCase[]> {
    const media = rankMediaTypes(element.content).find(
      (one) => BROKEN[classifyMediaType(one.name)] && mustBeParsed(one),
    );
    if (media === undefined) {
      return Outcome.of([]);
    }
    const changed = {
      ...validCase,
      body: BROKEN[classifyMediaType(media.name)],
      requestBodyMediaType: concreteType(media.name),
    };
    const constraints = [{ pointer: media.pointer, keyword: "syntax" }];
    return Outcome.of([
      ledger.record(asInvalidCase(changed, "Malformed Request Body", this.id), {
        element,
        constraints,
      }),
    ]);
  }
}
