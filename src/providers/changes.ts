import { without } from "../data/values.ts";
import { storedBody } from "../http/body.ts";
import type { KeyValue, TestCase } from "../model/test-case.ts";
import type { MediaType, Parameter } from "../spec/document.ts";
import { concreteType } from "../spec/media-types.ts";

// A case is the valid case with one part replaced. The other parts are shared, not copied.

/** The case with this value for a parameter; with `undefined`, without the parameter. */
export function withParameter(testCase: TestCase, parameter: Parameter, value: unknown): TestCase {
  const { name } = parameter;
  const inMap = (map: Record<string, unknown>) =>
    value === undefined ? without(map, name) : { ...map, [name]: value };
  const inList = (list: readonly KeyValue[]) => [
    ...list.filter(({ key }) => key !== name),
    ...(value === undefined ? [] : [{ key: name, value }]),
  ];
  switch (parameter.in) {
    case "query":
      return { ...testCase, queryParams: inMap(testCase.queryParams) };
    case "path":
      return { ...testCase, pathParams: inMap(testCase.pathParams) };
    case "header":
      return { ...testCase, headers: inList(testCase.headers) };
    case "cookie":
      return { ...testCase, cookie: inList(testCase.cookie) };
  }
}

export function withBody(testCase: TestCase, media: MediaType, value: unknown): TestCase {
  return {
    ...testCase,
    body: storedBody(value, media),
    requestBodyMediaType: concreteType(media.name),
  };
}

/** Turns a changed copy of the valid case into a case that a server must refuse. */
export function asInvalidCase(
  changed: TestCase,
  name: string,
  rule: string,
  expectedStatusCode = 400,
): TestCase {
  return { ...changed, name, rule, expectedStatusCode, needToComplete: false };
}
