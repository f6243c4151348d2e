/** A header or a cookie. */
export interface KeyValue {
  key: string;
  value: unknown;
}

/** The scopes that the token of one OAuth2 or OpenID Connect scheme holds. */
export interface AuthorizationScope {
  name: string;
  type: "oauth2" | "openidconnect";
  scopes: string[];
}

/** The credentials of a case. They also stand in the case's own fields. */
export interface SecurityValues {
  queryParams: Record<string, unknown>;
  headers: KeyValue[];
  cookie: KeyValue[];
  other: { authorizationScopes?: AuthorizationScope[] };
}

/** One request, and the answer that it must get. Integers past 2^53 are bigints. */
export interface TestCase {
  name: string;
  /** In upper case. */
  method: string;
  /** The template, as the document spells it. */
  path: string;
  queryParams: Record<string, unknown>;
  pathParams: Record<string, unknown>;
  headers: KeyValue[];
  cookie: KeyValue[];
  securityValues: SecurityValues;
  /**
   * A string is the body's exact text, and `null` is no body. Anything else is encoded by the media
   * type.
   */
  body: unknown;
  requestBodyMediaType: string | null;
  expectedBody: unknown;
  responseBodyMediaType: string | null;
  /** Whether a person has to supply real data before the case can pass. */
  needToComplete: boolean;
  expectedStatusCode: number;
  /** The id of the rule or provider that made the case; `null` for the valid case. */
  rule: string | null;
}

/** The cases of one operation. */
export interface TestSuite {
  path: string;
  method: string;
  /** The `operationId`, else method and path, as in `get /users/{id}`. */
  operationName: string;
  testCases: TestCase[];
}

export const VALID_CASE_NAME = "Test Valid Case";

/** The name of an operation that has no `operationId`, as in `get /users/{id}`. */
export function routeName({
  method,
  path,
}: {
  readonly method: string;
  readonly path: string;
}): string {
  return `${method.toLowerCase()} ${path}`;
}

/** A map of parameters in the form that headers and cookies have. */
export function toKeyValues(parameters: Readonly<Record<string, unknown>>): KeyValue[] {
  return Object.entries(parameters).map(([key, value]) => ({ key, value }));
}

/** An operation as reports name it, such as `GET /users/{id}`. */
export function describeRoute({ method, path }: Pick<TestCase, "method" | "path">): string {
  return `${method} ${path}`;
}
