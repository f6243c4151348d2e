import { groupBy, memoize, sortedBy } from "../data/collections.ts";
import {
  type AuthorizationScope,
  type KeyValue,
  type TestCase,
  toKeyValues,
} from "../model/test-case.ts";
import type { Operation, SecurityEntry, SecurityScheme } from "../spec/document.ts";
import { parameterKey } from "../spec/read-parameters.ts";
import { percentEncode } from "./text.ts";

export type Carrier = NonNullable<SecurityScheme["carrier"]>;

/** The schemes of an entry that travel in one place, and so share one credential. */
export interface SchemeGroup {
  readonly carrier: Carrier;
  readonly schemes: readonly SecurityScheme[];
}

/** What a request has in one such place. The schemes have the scopes that it holds. */
export interface Credential extends SchemeGroup {
  readonly value: string;
}

export const isScoped = ({ type }: SecurityScheme): boolean =>
  type === "oauth2" || type === "openIdConnect";

export function groupByCarrier(entry: SecurityEntry): SchemeGroup[] {
  const groups = groupBy(entry, ({ carrier }) => carrier && parameterKey(carrier));
  return [...groups.values()].flatMap((schemes) =>
    schemes[0]?.carrier ? { carrier: schemes[0].carrier, schemes } : [],
  );
}

export const listCredentialKeys = memoize(
  (operation: Operation): ReadonlySet<string> =>
    new Set(operation.security.flatMap(groupByCarrier).map(({ carrier }) => parameterKey(carrier))),
);

/** The text that stands for a credential which the user has not given. */
export function buildPlaceholder(schemes: readonly SecurityScheme[]): string {
  const scoped = sortedBy(schemes.filter(isScoped), ({ id }) => id).map(
    ({ id, scopes }) => `${id}:[${scopes}]`,
  );
  const [{ id, type }] = schemes as [SecurityScheme];
  const text =
    scoped.length > 0
      ? scoped.join("&")
      : `valid_${id}_${type === "apiKey" ? "api_key_" : ""}placeholder`;
  return `<${text.replace(/[^\x20-\x7e]+/g, percentEncode)}>`;
}

/**
 * Whether a placeholder stands for just what an entry of the operation asks for, and not for other
 * scopes.
 */
export function isAskedFor(placeholder: string, { security }: Operation): boolean {
  return security
    .flatMap(groupByCarrier)
    .some((group) => buildPlaceholder(group.schemes) === placeholder);
}

/** The case with these credentials in place of all that it had. */
export function withCredentials(
  testCase: TestCase,
  operation: Operation,
  credentials: readonly Credential[],
): TestCase {
  const credentialKeys = listCredentialKeys(operation);
  if (credentialKeys.size === 0) {
    return testCase;
  }
  const sentIn = (location: string): KeyValue[] =>
    credentials
      .filter(({ carrier }) => carrier.in === location)
      .map(({ carrier, value }) => ({ key: carrier.name, value }));
  const others = (location: string, all: readonly KeyValue[]): KeyValue[] =>
    all.filter(({ key }) => !credentialKeys.has(parameterKey({ in: location, name: key })));
  const asMap = (all: readonly KeyValue[]) =>
    Object.fromEntries(all.map(({ key, value }) => [key, value]));
  const query = toKeyValues(testCase.queryParams);
  const scoped = sortedBy(
    credentials.flatMap(({ schemes }) => schemes).filter(isScoped),
    ({ id }) => id,
  );
  const authorizationScopes = scoped.map(
    ({ id, type, scopes }): AuthorizationScope => ({
      name: id,
      type: type === "oauth2" ? type : "openidconnect",
      scopes: [...scopes],
    }),
  );
  return {
    ...testCase,
    queryParams: asMap([...sentIn("query"), ...others("query", query)]),
    headers: [...sentIn("header"), ...others("header", testCase.headers)],
    cookie: [...sentIn("cookie"), ...others("cookie", testCase.cookie)],
    securityValues: {
      queryParams: asMap(sentIn("query")),
      headers: sentIn("header"),
      cookie: sentIn("cookie"),
      other: scoped.length > 0 ? { authorizationScopes } : {},
    },
  };
}

/**
 * The credentials of a case that are still placeholders, each with the schemes and scopes that it
 * stands for.
 */
export function placeholdersIn({ securityValues }: TestCase, operation: Operation): Credential[] {
  const { queryParams, headers, cookie, other } = securityValues;
  const query = toKeyValues(queryParams);
  const held = (scheme: SecurityScheme): SecurityScheme => {
    const scopes = other.authorizationScopes?.find(({ name }) => name === scheme.id)?.scopes;
    return scopes ? { ...scheme, scopes } : scheme;
  };
  const found = new Map<string, Credential>();
  for (const group of operation.security.flatMap(groupByCarrier)) {
    const { carrier } = group;
    const schemes = group.schemes.map(held);
    const value = buildPlaceholder(schemes);
    const isThisPlaceholder = (sent: KeyValue): boolean =>
      sent.value === value &&
      parameterKey({ in: carrier.in, name: sent.key }) === parameterKey(carrier);
    if ({ query, header: headers, cookie }[carrier.in].some(isThisPlaceholder)) {
      found.set(parameterKey(carrier), { carrier, schemes, value });
    }
  }
  return [...found.values()];
}
