import { ENVIRONMENT_REFERENCE } from "../../../config/environment-reference.ts";
import { getOrPut } from "../../../data/collections.ts";
import { mapValues } from "../../../data/values.ts";
import {
  type Carrier,
  type Credential,
  isAskedFor,
  placeholdersIn,
  type SchemeGroup,
} from "../../../http/credentials.ts";
import { type KeyValue, type TestCase, toKeyValues } from "../../../model/test-case.ts";
import type { Operation } from "../../../spec/document.ts";
import type { Marks } from "../marks.ts";
import { NameScope, snakeCase, splitIntoWords } from "../names.ts";

/** Names the environment variable of each credential that the config does not spell out. */
export class CredentialVariables {
  private readonly scope = new NameScope();
  private readonly names = new Map<string, string>();

  /** Gives the case with a mark in the place of each such credential. */
  markCredentials(testCase: TestCase, operation: Operation, marks: Marks): TestCase {
    const { queryParams, headers, cookie, securityValues } = testCase;
    const placeholders = placeholdersIn(testCase, operation);
    const credentials = {
      query: toKeyValues(securityValues.queryParams),
      header: securityValues.headers,
      cookie: securityValues.cookie,
    };

    const markValue = (location: Carrier["in"], { key, value }: KeyValue): unknown => {
      const isCredential = credentials[location].some(
        (one) => one.key === key && one.value === value,
      );
      if (!isCredential || typeof value !== "string") {
        return value;
      }
      const markVariable = (variable: string): string =>
        marks.mark({ kind: "credential", variable, in: location });
      const placeholder = placeholders.find((candidate) => candidate.value === value);
      if (placeholder === undefined) {
        return value.replace(ENVIRONMENT_REFERENCE, (_, name) => markVariable(name));
      }
      return markVariable(
        this.nameVariable(placeholder, isAboutScopes(placeholder, testCase, operation)),
      );
    };

    return {
      ...testCase,
      queryParams: mapValues(queryParams, (value, key) => markValue("query", { key, value })),
      headers: headers.map((sent) => ({ key: sent.key, value: markValue("header", sent) })),
      cookie: cookie.map((sent) => ({ key: sent.key, value: markValue("cookie", sent) })),
    };
  }

  nameVariable({ schemes }: SchemeGroup, withScopes = false): string {
    const ids = schemes.map(({ id }) => id);
    const scopes = withScopes ? schemes.flatMap((scheme) => scheme.scopes) : undefined;
    return getOrPut(this.names, JSON.stringify([ids, scopes]), () => {
      const held =
        scopes === undefined ? [] : ["with", ...splitIntoWords(scopes.join(" ") || "no scopes")];
      const words = this.scope.claim([
        "api",
        "auth",
        ...splitIntoWords(ids.join(" and ")),
        ...held,
      ]);
      return snakeCase(words).toUpperCase();
    });
  }
}

/**
 * The status of a case does not tell whether it is about scopes, because settings can change it.
 */
export function isScopeCase({ needToComplete, rule, securityValues }: TestCase): boolean {
  return needToComplete && rule !== null && securityValues.other.authorizationScopes !== undefined;
}

/**
 * Whether the token must hold its scopes and no others. Any other token may hold every scope of the
 * API.
 */
function isAboutScopes(
  { value, schemes }: Credential,
  testCase: TestCase,
  operation: Operation,
): boolean {
  return (
    !isAskedFor(value, operation) ||
    (isScopeCase(testCase) && schemes.some(({ scopes }) => scopes.length > 0))
  );
}
