import { groupBy } from "../../data/collections.ts";
import { tryParseJson } from "../../data/json.ts";
import { headerIn } from "../../http/headers.ts";
import { describeRoute } from "../../model/test-case.ts";
import { collectKinds } from "../../schema/types.ts";
import { CERTAIN } from "../../schema/validation/fault.ts";
import { validateResponse } from "../../schema/validation/validate-response.ts";
import type { MediaType } from "../../spec/document.ts";
import { classifyMediaType, findDescribingMedia } from "../../spec/media-types.ts";
import { unlessUnresolved } from "../../spec/references.ts";
import { type Amendment, collectAmendments } from "./amendment.ts";
import type { Check, Observation } from "./check.ts";
import type { Exchange } from "./exchange.ts";
import { listSchemaAmendments } from "./support/amend-schema.ts";
import {
  describeResponseFault,
  type JudgedAnswer,
  readFaultyValue,
} from "./support/describe-response-fault.ts";
import {
  type DocumentedAnswer,
  findDocumentedAnswer,
  mayHaveBody,
} from "./support/documented-answer.ts";
import type { JudgedValue } from "./support/judged-value.ts";
import { isStream, listStreamItems } from "./support/stream-items.ts";

/**
 * A query parameter with such a name asks for a part of the answer, which then lacks properties by
 * design.
 */
const CHOOSES_FIELDS =
  /field|select|projection|mask|column|attribute|propert|include|exclude|omit|only|view|brief|minimal/i;
const WANTS_PROPERTIES = ["required", "dependentRequired", "minProperties", "anyOf", "oneOf"];

/** Finds a JSON body or an item of a stream that breaks its schema, or shows a `writeOnly` property. */
export class ResponseSchemaCheck implements Check {
  readonly id = "response-schema";

  *inspect(exchange: Exchange): Iterable<Observation> {
    const answer = findDocumentedAnswer(exchange);
    const media = answer && mayHaveBody(exchange, answer.response) && findMediaType(answer);
    if (!answer || !media) {
      return;
    }
    const { response, documented } = answer;
    const hasOwnPlace = documented.content.length > 1 && media.pointer !== documented.pointer;
    const context = {
      status: response.status,
      answer: `${response.status} ${hasOwnPlace ? `${media.name} ` : ""}answer of ${describeRoute(exchange.operation)}`,
      mediaPointer: media.pointer,
    };
    const values = unlessUnresolved(() => listValues(answer, media)) ?? [];
    const unreadable = values.find(({ value }) => value === undefined);
    if (unreadable !== undefined) {
      yield* describeUnreadable(unreadable, response.body.trim() === "", context);
    }
    const mayBePartial = Object.keys(exchange.testCase.queryParams).some((name) =>
      CHOOSES_FIELDS.test(name),
    );
    yield* describeFaults(values, mayBePartial, context);
  }
}

const isJson = (type: string): boolean => classifyMediaType(type) === "json";

const readType = ({ response }: DocumentedAnswer): string =>
  headerIn(response.headers, "content-type") ?? "";

/**
 * The declaration to hold the body against. Another media type than those listed is for the check
 * `content-type`.
 */
function findMediaType(answer: DocumentedAnswer): MediaType | undefined {
  const { content, hasAssumedTypes } = answer.documented;
  if (answer.response.body === "") {
    return content.every(({ name }) => isJson(name) && !isStream(name)) ? content[0] : undefined;
  }
  const type = readType(answer);
  if (!isJson(type) && !isStream(type)) {
    return undefined;
  }
  if (hasAssumedTypes) {
    return isJson(type) ? content[0] : undefined;
  }
  // A range such as `*/*` has the schema of a JSON body, and not that of a stream.
  const media = findDescribingMedia(content, type);
  return media && (isJson(type) || isStream(media.name)) ? media : undefined;
}

function listValues(answer: DocumentedAnswer, media: MediaType): JudgedValue[] {
  const { response } = answer;
  if (response.body !== "" && isStream(readType(answer))) {
    return listStreamItems(response, readType(answer), media);
  }
  if (response.truncated) {
    return [];
  }
  const value = tryParseJson(response.body.replace(/^\uFEFF/, ""));
  return [{ label: "The body", value, schema: media.schema, slot: `${media.pointer}/schema` }];
}

/** A list may repeat one fault in each of its items, and the first speaks for all. */
function* describeFaults(
  values: readonly JudgedValue[],
  mayBePartial: boolean,
  context: JudgedAnswer,
): Iterable<Observation> {
  const found = values
    // Servers send files as they are, whatever their type, and documents call a file a string.
    .filter(({ value, schema }) => value !== undefined && schema.format !== "binary")
    .flatMap((judged) =>
      (unlessUnresolved(() => validateResponse(judged.schema, judged.value)) ?? [])
        .filter(({ certainty }) => certainty === CERTAIN)
        .filter(({ keyword }) => !mayBePartial || !WANTS_PROPERTIES.includes(keyword))
        .map((fault) => ({ fault, judged })),
    );
  const groups = groupBy(
    found,
    ({ fault, judged }) =>
      `${fault.pointer} ${fault.name} ${readFaultyValue(fault, judged) === null}`,
  );
  for (const [first, ...others] of groups.values()) {
    if (first === undefined) {
      continue;
    }
    const amendments = new Map<string, Amendment>();
    for (const { fault, judged } of [first, ...others]) {
      collectAmendments(amendments, listSchemaAmendments(fault, judged));
    }
    const observation = describeResponseFault(first.fault, first.judged, context);
    yield { ...observation, amendments: [...amendments.values()] };
  }
}

function* describeUnreadable(
  { label, schema }: JudgedValue,
  isEmpty: boolean,
  { status, answer, mediaPointer }: JudgedAnswer,
): Iterable<Observation> {
  const kinds = collectKinds(schema);
  const isStructured = kinds.has("object") || kinds.has("array");
  // A redirect falls under `default` too, though no one means it to have that body.
  const isRedirect = status >= 300 && status < 400;
  if (!isStructured || isRedirect) {
    return;
  }
  const what = isEmpty ? "no body" : "a body that is not JSON";
  yield {
    title: `The ${answer} has ${what}`,
    cause: `${what} ${mediaPointer}`,
    rule: isEmpty ? "empty" : "syntax",
    part: `response ${status}`,
    pointer: mediaPointer,
    detail: `${label} is ${isEmpty ? "empty" : "not JSON"}, where the document has ${kinds.has("object") ? "an object" : "an array"}.`,
    habits: [
      { title: `The server sends ${what} where the document has a schema`, fewestCauses: 3 },
    ],
  };
}
