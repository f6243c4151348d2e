import { memoize } from "../../data/collections.ts";
import { tryParseJson } from "../../data/json.ts";
import { isContainer, isObject, own } from "../../data/values.ts";
import { ENVELOPE_KEY, IDENTIFYING_KEY } from "../../resources/records.ts";
import { normaliseName } from "../../resources/words.ts";
import { merge } from "../../schema/merge.ts";
import { listFamily } from "../../schema/types.ts";
import type { Operation } from "../../spec/document.ts";
import { unlessUnresolved } from "../../spec/references.ts";
import type { HttpResponse } from "../client/http-messages.ts";

const SUCCESS_FLAG = /^(ok|success|succeeded|issuccess|successful)$/;
const OUTCOME = /^(status|stat|result|outcome)$/;
const FAILURE = /^(error|fail|failed|failure)$/i;
const ERROR = /^(error|errors|errcode|errorcode|errormessage)$/;
const LONGEST_ERROR = 16_384;

/** The names that the document gives the top of a successful answer, in any of its branches. */
const listDocumentedNames = memoize((operation: Operation): ReadonlySet<string> => {
  const readNames = (): string[] =>
    operation.statuses
      .filter((status) => status.startsWith("2") || status === "default")
      .flatMap((status) => operation.responseContent(status))
      .flatMap(({ schema }) => listFamily(schema).map(merge))
      .flatMap(({ properties }) => Object.keys(properties ?? {}));
  const tells = (name: string): boolean =>
    [SUCCESS_FLAG, OUTCOME, ERROR].some((kind) => kind.test(normaliseName(name)));
  return new Set((unlessUnresolved(readNames) ?? []).filter(tells));
});

/**
 * Whether a 2xx holds a refusal of a kind that the document describes, such as `"ok": false`. A
 * record with an id may have such a field for reasons of its own, as a failed job does.
 */
export function isErrorInSuccess({ body }: HttpResponse, operation: Operation): boolean {
  const names = listDocumentedNames(operation);
  const answer = names.size > 0 && body.length < LONGEST_ERROR ? tryParseJson(body) : undefined;
  if (!isObject(answer) || Object.keys(answer).some((key) => IDENTIFYING_KEY.test(key))) {
    return false;
  }
  const read = (kind: RegExp): unknown[] =>
    [...names].filter((name) => kind.test(normaliseName(name))).map((name) => own(answer, name));
  if (read(SUCCESS_FLAG).some((flag) => typeof flag === "boolean")) {
    return read(SUCCESS_FLAG).includes(false);
  }
  const isFilled = (value: unknown): boolean =>
    isContainer(value) ? Object.keys(value).length > 0 : Boolean(value);
  const hasResult = Object.keys(answer).some(
    (key) => ENVELOPE_KEY.test(key) && isFilled(answer[key]),
  );
  return (
    read(OUTCOME).some((value) => typeof value === "string" && FAILURE.test(value)) ||
    (read(ERROR).some(isFilled) && !hasResult)
  );
}
