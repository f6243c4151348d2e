import { own } from "../../data/values.ts";
import {
  buildPlaceholder,
  type Credential,
  groupByCarrier,
  type SchemeGroup,
  withCredentials,
} from "../../http/credentials.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { SecurityEntry, SecurityScheme } from "../../spec/document.ts";
import { parameterKey } from "../../spec/read-parameters.ts";
import type { TestGenerationContext } from "../context.ts";

const MOST_FOR_EVERY_SUBSET = 4;

export interface AuthCase {
  readonly name: string;
  readonly status: 401 | 403;
  readonly rule: string;
  /** The entry that the case is made from. */
  readonly entry: SecurityEntry;
  /** The credentials that a server would take for genuine. */
  readonly genuine: readonly Credential[];
  /** Everything that is sent, where that is more. */
  readonly sent?: readonly Credential[];
}

/** The user's credential for a group of schemes, else its placeholder. */
export function validCredential(
  group: SchemeGroup,
  given: Readonly<Record<string, string>>,
): Credential {
  const value = group.schemes.map(({ id }) => own(given, id)).find((text) => text !== undefined);
  return { ...group, value: value ?? buildPlaceholder(group.schemes) };
}

export const needsCredentials = ({ operation }: TestGenerationContext): boolean =>
  operation.security.length > 0;

export function describeGroups(groups: readonly SchemeGroup[]): string {
  const describeGroup = ({ carrier, schemes }: SchemeGroup): string =>
    schemes.every(({ type }) => type === "apiKey")
      ? `${carrier.name} API key`
      : "Authorization header";
  return groups.map(describeGroup).join(" and ");
}

/** Every subset that is not empty; of many items, each one alone, and all. */
export function listSubsets<T>(items: readonly T[]): T[][] {
  if (items.length > MOST_FOR_EVERY_SUBSET) {
    return [...items.map((item) => [item]), [...items]];
  }
  const subsets: T[][] = [[]];
  for (const item of items) {
    subsets.push(...subsets.map((subset) => [...subset, item]));
  }
  return subsets.slice(1);
}

/** The case, unless what it sends could satisfy an entry of the operation's security. */
export function authCases(
  draft: AuthCase,
  { operation, validCase, ledger }: TestGenerationContext,
): TestCase[] {
  const { name, status, rule, entry, genuine, sent = genuine } = draft;
  const maySatisfy = (other: SecurityEntry): boolean =>
    groupByCarrier(other).every((group) =>
      genuine.some((credential) => mayServe(credential, group, status === 403)),
    );
  if (operation.security.some(maySatisfy)) {
    return [];
  }
  const base = withCredentials(validCase, operation, sent);
  const testCase = {
    ...base,
    name,
    rule,
    expectedStatusCode: status,
    needToComplete: status === 403,
  };
  const constraints = [{ pointer: operation.securityPointer, keyword: "security" }];
  return [
    ledger.record(testCase, { constraints, qualifier: entry.map(({ id }) => id).join(", ") }),
  ];
}

/**
 * One bearer token looks like another, so a credential counts for every scheme that has its place
 * and its prefix.
 */
function mayServe(credential: Credential, wanted: SchemeGroup, countsScopes: boolean): boolean {
  if (parameterKey(credential.carrier) !== parameterKey(wanted.carrier)) {
    return false;
  }
  const fits = ({ prefix }: SecurityScheme): boolean =>
    credential.schemes.some(
      (held) => prefix === undefined || held.prefix === undefined || held.prefix === prefix,
    );
  const hasScopes = ({ id, scopes }: SecurityScheme): boolean => {
    const same = credential.schemes.filter((held) => held.id === id);
    const held = (same.length > 0 ? same : credential.schemes).flatMap((scheme) => scheme.scopes);
    return scopes.every((scope) => held.includes(scope));
  };
  return wanted.schemes.some(fits) && (!countsScopes || wanted.schemes.every(hasScopes));
}

/**
 * An entry's valid credentials, but with a token that holds other scopes. Only a placeholder can
 * stand for that.
 */
export function withScopes(
  entry: SecurityEntry,
  chooseScopes: (scheme: SecurityScheme) => readonly string[],
  { settings }: TestGenerationContext,
): Credential[] {
  return groupByCarrier(entry.map((scheme) => ({ ...scheme, scopes: chooseScopes(scheme) }))).map(
    (group) => {
      const isChanged = entry.some(
        ({ id, scopes }) => scopes.length > 0 && group.schemes.some((scheme) => scheme.id === id),
      );
      return validCredential(group, isChanged ? {} : settings.validSecurityValues);
    },
  );
}
