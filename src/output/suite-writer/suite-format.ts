import * as v from "valibot";
import { about, describeValue, integer, text } from "../../config/fields.ts";
import { childPointer } from "../../data/pointer.ts";
import { isObject, type JsonObject } from "../../data/values.ts";
import { InputError } from "../../model/errors.ts";
import { routeName, type TestSuite } from "../../model/test-case.ts";

// What a suite file may hold. Users keep these files, so this only ever gets wider.

/** Valibot's own records drop names such as `constructor`, which a parameter may have. */
const anyMap = v.custom<JsonObject>(isObject, "a map");
const openMap = <T extends v.ObjectEntries>(entries: T) => {
  const known = v.looseObject(entries, "a map");
  return v.pipe(v.custom<v.InferInput<typeof known>>(isObject, "a map"), known);
};
const optionalList = <T extends v.GenericSchema>(item: T) =>
  v.nullish(v.array(item, "a list"), () => []);

const parameters = v.nullish(anyMap, () => ({}));
const pairs = optionalList(openMap({ key: text, value: v.optional(v.unknown(), null) }));
const optionalText = v.nullish(v.string("text"), null);

const scope = openMap({
  name: text,
  type: v.picklist(["oauth2", "openidconnect"], "oauth2 or openidconnect"),
  scopes: optionalList(text),
});

const securityValues = openMap({
  queryParams: parameters,
  headers: pairs,
  cookie: pairs,
  other: v.nullish(openMap({ authorizationScopes: v.optional(v.array(scope, "a list")) }), {}),
});

const testCaseSchema = openMap({
  name: about("Identifies the case in its suite: a merge matches cases by it.", text),
  method: about("The HTTP method; by default the suite's.", optionalText),
  path: about("The path template; by default the suite's.", optionalText),
  queryParams: about("Query parameters by name. Values keep their JSON type.", parameters),
  pathParams: about("The values of the path's placeholders.", parameters),
  headers: about("Headers, in the order in which they are sent.", pairs),
  cookie: about("Cookies, in the order in which they are sent.", pairs),
  securityValues: about(
    "Which of the case's values are credentials.",
    v.nullish(securityValues, {}),
  ),
  body: about("A string is the exact text, and null is no body.", v.optional(v.unknown(), null)),
  requestBodyMediaType: about("How the body is encoded.", optionalText),
  expectedBody: about("An example of the response.", v.optional(v.unknown(), null)),
  responseBodyMediaType: about("The media type of expectedBody.", optionalText),
  needToComplete: about(
    "Whether the case needs real data to pass.",
    v.nullish(v.boolean("true or false"), false),
  ),
  expectedStatusCode: about("The status that the server must answer with.", integer(100, 599)),
  rule: about(
    "The rule that made the case. A case without one is yours, and never stale.",
    optionalText,
  ),
  details: about(
    "Written with details=true: what the case breaks, and its exact request.",
    v.optional(v.unknown()),
  ),
});

/** The fields that a merge can replace. */
export const CASE_FIELDS = Object.keys(testCaseSchema.pipe[1].entries);

export const suiteSchema = openMap({
  path: about("The path template, as the document spells it.", v.string("text")),
  method: about("The HTTP method.", v.string("text")),
  operationName: about("The operationId, else method and path.", v.nullish(text)),
  testCases: optionalList(testCaseSchema),
});

/** Names the place of a JSON pointer in a file, for a message. */
export type DescribePlace = (pointer: string) => string;

/** Whether a value is meant as a suite. A file may hold other things too, such as `$schema`. */
export function isSuiteLike(value: unknown): value is JsonObject {
  return isObject(value) && ("testCases" in value || "operationName" in value);
}

/**
 * Whether the content of a file is one suite, and not a map of them in which an operation is named
 * like a field.
 */
export function isBareSuite(content: unknown): content is JsonObject {
  return isSuiteLike(content) && !isObject(content.testCases) && !isObject(content.operationName);
}

/** Checks a saved suite, and fills in its defaults. In a map of suites, `key` is its name. */
export function checkSuite(
  saved: unknown,
  key: string | undefined,
  place: DescribePlace,
): TestSuite {
  const result = v.safeParse(suiteSchema, saved, { abortEarly: true });
  if (!result.success) {
    throw describeIssue(result.issues[0], key, place);
  }
  const { path, method, operationName, testCases } = result.output;
  return {
    ...result.output,
    method: method.toUpperCase(),
    operationName: operationName ?? key ?? routeName({ method, path }),
    testCases: testCases.map((one) => ({
      ...one,
      method: (one.method ?? method).toUpperCase(),
      path: one.path ?? path,
    })),
  };
}

function describeIssue(
  { path, input, message }: v.BaseIssue<unknown>,
  key: string | undefined,
  place: DescribePlace,
): Error {
  const steps = [
    ...(key === undefined ? [] : [key]),
    ...(path ?? []).map((step) => String(step.key)),
  ];
  const subject = steps.length === 0 ? "The content" : `"${steps.join(".")}"`;
  const problem =
    input === undefined ? "is missing" : `must be ${message}, not ${describeValue(input)}`;
  return new InputError(
    `${place(steps.reduce<string>(childPointer, "#"))}: ${subject} ${problem}.`,
  );
}
