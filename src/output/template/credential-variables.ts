import { ENVIRONMENT_REFERENCE } from "../../config/environment-reference.ts";
import { getOrPut } from "../../data/collections.ts";
import { stringifyJson } from "../../data/json.ts";
import { mapValues } from "../../data/values.ts";
import type { GeneratedSuite } from "../../generation/generated-suite.ts";
import { type Carrier, type Credential, isAskedFor, placeholdersIn } from "../../http/credentials.ts";
import type { HttpRequest } from "../../http/encoder.ts";
import { type KeyValue, keyValuesOf, type TestCase } from "../../model/test-case.ts";
import type { Operation } from "../../spec/document.ts";
import { NameScope, snakeCase, wordsOf } from "./names.ts";

/** An environment variable that holds a credential, or a part of one. */
export interface Variable {
  readonly name: string;
  /** Where its value goes, which decides how it is encoded. */
  readonly in: Carrier["in"];
}

/** A request whose credentials are left open, for the generated code to fill in. */
export interface OpenRequest extends HttpRequest {
  readonly variables: readonly Variable[];
  /** Its URL, or the value of one of its headers, as text and variables. */
  split(text: string): (string | Variable)[];
}

/** Names the environment variable of each credential that the config does not spell out. */
export class CredentialVariables {
  private readonly scope = new NameScope();
  private readonly names = new Map<string, string>();

  /** The encoder gets a mark in each variable's place, made of characters that it never changes. */
  open(testCase: TestCase, { operation, encode }: GeneratedSuite): OpenRequest {
    const { queryParams, headers, cookie, securityValues } = testCase;
    const mark = markAbsentFrom(stringifyJson([testCase.path, testCase.pathParams, queryParams, headers, cookie]));
    const placeholders = placeholdersIn(testCase, operation);
    const variables: Variable[] = [];
    const marked = (location: Carrier["in"], credentials: readonly KeyValue[], { key, value }: KeyValue): unknown => {
      const isCredential = credentials.some((credential) => credential.key === key && credential.value === value);
      if (!isCredential || typeof value !== "string") return value;
      const markOf = (name: string): string => `${mark}${variables.push({ name, in: location }) - 1}${mark}`;
      const placeholder = placeholders.find((candidate) => candidate.value === value);
      if (placeholder) return markOf(this.nameOf(placeholder, isAboutScopes(placeholder, testCase, operation)));
      return value.replace(ENVIRONMENT_REFERENCE, (_, name: string) => markOf(name));
    };
    const inQuery = keyValuesOf(securityValues.queryParams);
    const request = encode({
      ...testCase,
      queryParams: mapValues(queryParams, (value, key) => marked("query", inQuery, { key, value })),
      headers: headers.map((sent) => ({ key: sent.key, value: marked("header", securityValues.headers, sent) })),
      cookie: cookie.map((sent) => ({ key: sent.key, value: marked("cookie", securityValues.cookie, sent) })),
    });
    const split = (text: string) =>
      text.split(mark).map((part, i) => (i % 2 === 0 ? part : (variables[Number(part)] ?? part)));
    return { ...request, variables, split };
  }

  private nameOf({ schemes }: Credential, withScopes: boolean): string {
    const ids = schemes.map(({ id }) => id);
    const scopes = withScopes ? schemes.flatMap((scheme) => scheme.scopes) : undefined;
    return getOrPut(this.names, JSON.stringify([ids, scopes]), () => {
      const held = scopes === undefined ? [] : ["with", ...wordsOf(scopes.join(" ") || "no scopes")];
      return snakeCase(this.scope.claim(["api", "auth", ...wordsOf(ids.join(" and ")), ...held])).toUpperCase();
    });
  }
}

/** Its status does not tell, because settings can change that. */
export function isScopeCase({ needToComplete, rule, securityValues }: TestCase): boolean {
  return needToComplete && rule !== null && securityValues.other.authorizationScopes !== undefined;
}

/** Whether the token must hold its scopes and no others. Any other token may hold every scope of the API. */
function isAboutScopes({ value, schemes }: Credential, testCase: TestCase, operation: Operation): boolean {
  return !isAskedFor(value, operation) || (isScopeCase(testCase) && schemes.some(({ scopes }) => scopes.length > 0));
}

function markAbsentFrom(text: string): string {
  let mark = "Variable_";
  while (text.includes(mark)) mark += "_";
  return mark;
}
