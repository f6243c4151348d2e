import { own } from "../../../data/values.ts";
import { buildPlaceholder, groupByCarrier, type SchemeGroup } from "../../../http/credentials.ts";
import { type TestCase, toKeyValues } from "../../../model/test-case.ts";
import type { Operation, SecurityEntry, SecurityScheme } from "../../../spec/document.ts";
import { parameterKey } from "../../../spec/read-parameters.ts";

/**
 * Finds an entry of `security` that a saved case certainly satisfies. Only a placeholder or a value
 * of `validSecurityValues` is known to be genuine: any other text may be a forged credential that
 * the user wrote.
 */
export function findSatisfiedEntry(
  testCase: TestCase,
  operation: Operation,
  validSecurityValues: Readonly<Record<string, string>>,
): SecurityEntry | undefined {
  const allGroups = operation.security.flatMap(groupByCarrier);

  const isSatisfied = (wanted: SchemeGroup): boolean => {
    const sent = findSentValues(testCase, wanted);
    const configured = wanted.schemes.map(({ id }) => own(validSecurityValues, id));
    if (configured.some((value) => value !== undefined && sent.includes(value))) {
      return true;
    }
    // One token may stand for several schemes, and may hold more scopes than this entry asks for.
    const tokens = allGroups.map(({ schemes }) =>
      schemes.map((scheme) => withHeldScopes(scheme, testCase)),
    );
    return tokens.some(
      (held) => sent.includes(buildPlaceholder(held)) && covers(held, wanted.schemes),
    );
  };

  return operation.security.find((entry) => {
    const groups = groupByCarrier(entry);
    return groups.length > 0 && groups.every(isSatisfied);
  });
}

function findSentValues(
  { queryParams, headers, cookie }: TestCase,
  { carrier }: SchemeGroup,
): unknown[] {
  const pairs = { query: toKeyValues(queryParams), header: headers, cookie }[carrier.in];
  return pairs
    .filter(({ key }) => parameterKey({ in: carrier.in, name: key }) === parameterKey(carrier))
    .map(({ value }) => value);
}

function withHeldScopes(scheme: SecurityScheme, { securityValues }: TestCase): SecurityScheme {
  const held = securityValues.other.authorizationScopes?.find(({ name }) => name === scheme.id);
  return held ? { ...scheme, scopes: held.scopes } : scheme;
}

function covers(held: readonly SecurityScheme[], wanted: readonly SecurityScheme[]): boolean {
  return wanted.every(({ id, scopes }) =>
    held.some(
      (scheme) => scheme.id === id && scopes.every((scope) => scheme.scopes.includes(scope)),
    ),
  );
}
