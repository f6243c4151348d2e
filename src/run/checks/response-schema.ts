import { tryParseJson } from "../../data/json.ts";
import { headerIn } from "../../http/headers.ts";
import { describeRoute } from "../../model/test-case.ts";
import { collectKinds } from "../../schema/types.ts";
import { CERTAIN } from "../../schema/validation/fault.ts";
import { validateResponse } from "../../schema/validation/validate-response.ts";
import type { MediaType } from "../../spec/document.ts";
import { classifyMediaType, findDeclaredMedia } from "../../spec/media-types.ts";
import { unlessUnresolved } from "../../spec/references.ts";
import type { Check, Observation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import { describeResponseFault } from "./support/describe-response-fault.ts";
import {
  type DocumentedAnswer,
  findDocumentedAnswer,
  mayHaveBody,
} from "./support/documented-answer.ts";

/**
 * A query parameter with such a name asks for a part of the answer, which then lacks properties by
 * design.
 */
const CHOOSES_FIELDS =
  /field|select|projection|mask|column|attribute|propert|include|exclude|omit|only|view|brief|minimal/i;
const WANTS_PROPERTIES = ["required", "dependentRequired", "minProperties", "anyOf", "oneOf"];

/** Finds a JSON body that breaks its schema, or that shows a `writeOnly` property. */
export class ResponseSchemaCheck implements Check {
  readonly id = "response-schema";

  *inspect(exchange: Exchange): Iterable<Observation> {
    const answer = findDocumentedAnswer(exchange);
    if (
      answer === undefined ||
      answer.response.truncated ||
      !mayHaveBody(exchange, answer.response)
    ) {
      return;
    }
    const media = findJsonMediaType(answer);
    const schema = media && unlessUnresolved(() => media.schema);
    if (media === undefined || schema === undefined) {
      return;
    }

    const { status, body: text } = answer.response;
    const body = tryParseJson(text.replace(/^\uFEFF/, ""));
    if (body === undefined) {
      yield* describeUnreadableBody(exchange, answer, media);
      return;
    }
    // Servers send files as they are, whatever their type, and documents call a file a string.
    if (schema.format === "binary") {
      return;
    }
    const faults = unlessUnresolved(() => validateResponse(schema, body)) ?? [];
    const mayBePartial = Object.keys(exchange.testCase.queryParams).some((name) =>
      CHOOSES_FIELDS.test(name),
    );
    for (const fault of faults.filter(({ certainty }) => certainty === CERTAIN)) {
      if (mayBePartial && WANTS_PROPERTIES.includes(fault.keyword)) {
        continue;
      }
      yield describeResponseFault(fault, {
        operation: exchange.operation,
        status,
        body,
        pointer: media.pointer,
      });
    }
  }
}

/**
 * The declaration to hold the body against. Another media type than those listed is for the check
 * `content-type`.
 */
function findJsonMediaType({ response, documented }: DocumentedAnswer): MediaType | undefined {
  const isJson = (type: string): boolean => classifyMediaType(type) === "json";
  if (response.body === "") {
    return documented.content.every(({ name }) => isJson(name)) ? documented.content[0] : undefined;
  }
  const type = headerIn(response.headers, "content-type") ?? "";
  if (!isJson(type)) {
    return undefined;
  }
  return documented.hasAssumedTypes
    ? documented.content[0]
    : findDeclaredMedia(documented.content, type);
}

function* describeUnreadableBody(
  { operation }: Exchange,
  { response }: DocumentedAnswer,
  media: MediaType,
): Iterable<Observation> {
  const kinds = collectKinds(media.schema);
  const isStructured = kinds.has("object") || kinds.has("array");
  const isEmpty = response.body.trim() === "";
  // A redirect falls under `default` too, though no one means it to have that body.
  const isRedirect = response.status >= 300 && response.status < 400;
  if (!isStructured || isRedirect) {
    return;
  }
  const what = isEmpty ? "no body" : "a body that is not JSON";
  yield {
    title: `${describeRoute(operation)} answers ${response.status} with ${what}`,
    cause: `${what} ${media.pointer}`,
    rule: isEmpty ? "empty" : "syntax",
    part: `response ${response.status}`,
    pointer: media.pointer,
    habits: [
      { title: `The server sends ${what} where the document has a schema`, fewestCauses: 3 },
    ],
  };
}
