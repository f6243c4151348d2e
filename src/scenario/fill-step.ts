import { parseJson, stringifyJson, tryParseJson } from "../data/json.ts";
import { pointerSteps, valueUnder } from "../data/pointer.ts";
import type { JsonObject } from "../data/values.ts";
import { isObject } from "../data/values.ts";
import { listCredentialKeys } from "../http/credentials.ts";
import type { KeyValue, TestCase } from "../model/test-case.ts";
import { toKeyValues } from "../model/test-case.ts";
import { toMemberSchema } from "../resources/plain-schema.ts";
import { findFieldInput, withValueAt } from "../resources/requests/inputs.ts";
import type { ApiDocument, Operation } from "../spec/document.ts";
import { findDeclaredMedia } from "../spec/media-types.ts";
import { parameterKey } from "../spec/read-parameters.ts";
import { ANY, type Schema } from "../spec/schema.ts";
import type { Scenario, ScenarioInput, Step, Variable } from "./scenario.ts";

/** Gives a variable's value. `place` is where the scenario has it, such as `body/name`. */
export type ReadVariable = (variable: Variable, place: string) => unknown;

/** A request's inputs as one object, under the names that a step's places start with. */
export function toInputTree(
  { pathParams, queryParams, headers, cookie }: TestCase,
  body: unknown,
): JsonObject {
  const toMap = (list: readonly KeyValue[]) =>
    Object.fromEntries(list.map(({ key, value }) => [key, value]));
  return {
    path: pathParams,
    query: queryParams,
    header: toMap(headers),
    cookie: toMap(cookie),
    body,
  };
}

export function fillInput(input: ScenarioInput, place: string, read: ReadVariable): unknown {
  if (input.kind === "literal") {
    return parseJson(input.json);
  }
  if (input.kind !== "joined") {
    return read(input, place);
  }
  const text = input.parts
    .map((part) => (typeof part === "string" ? readJoinedText(part) : String(read(part, place))))
    .join("");
  return input.isNumber ? (tryParseJson(text) ?? text) : text;
}

/** The request of a step. `base` is a case of its operation, and gives it its credentials. */
export function fillStep(
  step: Step,
  base: TestCase,
  operation: Operation,
  read: ReadVariable,
): TestCase {
  let tree: unknown = {};
  // A tool may have sorted the keys of a report, and outer places have to come first.
  for (const [place, input] of Object.entries(step.inputs).sort(
    ([a], [b]) => Number(a.includes("/")) - Number(b.includes("/")),
  )) {
    tree = withValueAt(tree, pointerSteps(`/${place}`), fillInput(input, place, read));
  }
  const readMap = (name: string): JsonObject => {
    const map = valueUnder(tree, [name]);
    return isObject(map) ? map : {};
  };
  const isCredential = (location: string) => (key: string) =>
    listCredentialKeys(operation).has(parameterKey({ in: location, name: key }));
  const body = valueUnder(tree, ["body"]) ?? null;
  const query = Object.entries(base.queryParams).filter(([key]) => isCredential("query")(key));
  return {
    ...base,
    name: step.name,
    method: step.method,
    expectedStatusCode: step.expectedStatus,
    pathParams: readMap("path"),
    queryParams: { ...readMap("query"), ...Object.fromEntries(query) },
    headers: [
      ...base.headers.filter(({ key }) => isCredential("header")(key)),
      ...toKeyValues(readMap("header")),
    ],
    cookie: [
      ...base.cookie.filter(({ key }) => isCredential("cookie")(key)),
      ...toKeyValues(readMap("cookie")),
    ],
    body: step.isBodyText ? stringifyJson(body) : body,
    requestBodyMediaType: step.mediaType,
  };
}

/** All the steps, as they were sent. A set-up step may come after one that tests, as a second read does. */
export function listInOrder({ setUp, steps }: Pick<Scenario, "setUp" | "steps">): Step[] {
  const readNumber = ({ id }: Step): number => Number(id.replace(/\D/g, ""));
  return [...setUp, ...steps].sort((a, b) => readNumber(a) - readNumber(b));
}

export function listStepVariables(input: ScenarioInput | undefined): Variable[] {
  if (input?.kind === "joined") {
    return input.parts.filter((part) => typeof part !== "string");
  }
  return input === undefined || input.kind === "literal" ? [] : [input];
}

export const toLiteral = (value: unknown): ScenarioInput => ({
  kind: "literal",
  json: stringifyJson(value),
});

/** A query parameter of a URL, or of the link to the next page in a `Link` header. */
export function readLinkParameter(link: string, name: string): string | undefined {
  const url = /<([^>]*)>[^,]*rel="?next/.exec(link)?.[1] ?? link;
  return new URLSearchParams(url.replace(/^[^?]*\??|#.*/gs, "")).get(name) ?? undefined;
}

export const readJoinedText = (part: string): string => String(tryParseJson(`"${part}"`) ?? part);

/** The schema of the value at a place of a step. */
export function findSchemaAt(
  place: string,
  step: Step,
  operation: Operation,
  document: ApiDocument,
): Schema {
  const [location = "", name] = pointerSteps(`/${place}`);
  if (location !== "body") {
    return toMemberSchema(
      operation.parameters.find((one) => one.in === location && one.name === name)?.schema ?? ANY,
    );
  }
  const content = operation.requestBody?.content ?? [];
  const media = findDeclaredMedia(content, step.mediaType ?? "") ?? content[0];
  return findFieldInput(media?.schema ?? ANY, place.slice("body".length), document).schema;
}
