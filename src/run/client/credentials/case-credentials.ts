import { memoize } from "../../../data/collections.ts";
import {
  buildPlaceholder,
  type Carrier,
  type Credential,
  groupByCarrier,
  isAskedFor,
  isScoped,
  listCredentialKeys,
  placeholdersIn,
  withCredentials,
} from "../../../http/credentials.ts";
import { identifyForgery } from "../../../http/forged-credentials.ts";
import { toText } from "../../../http/text.ts";
import { type KeyValue, type TestCase, toKeyValues } from "../../../model/test-case.ts";
import type { Operation } from "../../../spec/document.ts";
import { parameterKey } from "../../../spec/read-parameters.ts";
import type { Side } from "../default-headers.ts";
import {
  type CaseSearch,
  type CredentialFinder,
  found,
  isLeftToHook,
  type Lookup,
  lacking,
} from "./credential-finder.ts";
import type { Forger } from "./forger.ts";
import { type Masked, unmasked } from "./secrets.ts";

/** A case, and what goes in each of the places of its credentials. */
export interface Authorised {
  readonly kind: "authorised";
  readonly testCase: TestCase;
  readonly byCarrier: ReadonlyMap<string, Masked>;
}

type Authorisation = Authorised | Extract<Lookup, { kind: "lacking" }>;

/**
 * Puts real credentials in the place of a case's placeholders, and derives its forged ones from
 * them.
 */
export class CaseCredentials {
  /** `malformed` are the invalid credentials of the 401 cases, which are no secret. */
  constructor(
    private readonly finder: CredentialFinder,
    private readonly malformed: readonly string[],
    private readonly forger: Forger,
  ) {}

  /** A case about input may use any entry of the operation's security. */
  async authorise(testCase: TestCase, search: CaseSearch): Promise<Authorisation> {
    const { operation } = search;
    if (operation.security.length === 0) {
      return { kind: "authorised", testCase, byCarrier: new Map() };
    }
    const asWritten = await this.fill(testCase, search);
    if (asWritten.kind === "authorised" || search.isAboutAuth) {
      return asWritten;
    }
    for (const credentials of listOtherEntries(operation)) {
      const other = await this.fill(withCredentials(testCase, operation, credentials), search);
      if (other.kind === "authorised") {
        return other;
      }
    }
    return asWritten;
  }

  private async fill(testCase: TestCase, search: CaseSearch): Promise<Authorisation> {
    const { operation } = search;
    const byCarrier = new Map<string, Masked>();
    const placeholders = placeholdersIn(testCase, operation);
    for (const [carrier, written] of listSentCredentials(testCase, operation)) {
      const placeholder = placeholders.find(({ value }) => value === written);
      const lookup = placeholder
        ? await this.readPlaceholder(placeholder, testCase, search)
        : await this.readLiteral(written, carrier, search);
      if (lookup.kind === "lacking") {
        return lookup;
      }
      byCarrier.set(parameterKey(carrier), lookup.credential);
    }
    return { kind: "authorised", testCase, byCarrier };
  }

  private readPlaceholder(
    placeholder: Credential,
    testCase: TestCase,
    search: CaseSearch,
  ): Promise<Lookup> {
    const withheldScopes = listWithheldScopes(placeholder, testCase, search.operation);
    return this.finder.find({ ...placeholder, withheldScopes }, search);
  }

  private async readLiteral(
    written: string,
    carrier: Carrier,
    search: CaseSearch,
  ): Promise<Lookup> {
    if (this.malformed.includes(written)) {
      return found(unmasked(written));
    }
    const forgery = identifyForgery(written);
    if (forgery !== undefined) {
      return found(await this.forger.derive({ forgery, carrier, value: written }, search));
    }
    if (/^<.*>$/.test(written)) {
      return lacking(`The placeholder ${written} fits no security scheme of the operation.`);
    }
    return this.finder.findInPlaceOf(written, carrier, search);
  }
}

/**
 * Each entry with placeholders, but for those that would drop a credential which is also a required
 * parameter.
 */
const listOtherEntries = memoize((operation: Operation): Credential[][] => {
  const required = operation.parameters.filter((parameter) => parameter.required).map(parameterKey);
  const needed = required.filter((key) => listCredentialKeys(operation).has(key));
  return operation.security
    .filter((entry) => entry.every(({ carrier }) => carrier))
    .map((entry) =>
      groupByCarrier(entry).map((group) => ({ ...group, value: buildPlaceholder(group.schemes) })),
    )
    .filter((groups) =>
      needed.every((key) => groups.some(({ carrier }) => parameterKey(carrier) === key)),
    );
});

/**
 * The case's own fields count, not `securityValues`: they are what is sent, and what a user edits.
 */
function listSentCredentials(
  { queryParams, headers, cookie }: TestCase,
  operation: Operation,
): [Carrier, string][] {
  const query = toKeyValues(queryParams);
  const sentIn = (location: Carrier["in"], all: readonly KeyValue[]) =>
    all
      .filter(({ key }) =>
        listCredentialKeys(operation).has(parameterKey({ in: location, name: key })),
      )
      .map(({ key, value }): [Carrier, string] => [{ in: location, name: key }, toText(value)]);
  return [...sentIn("header", headers), ...sentIn("query", query), ...sentIn("cookie", cookie)];
}

/**
 * The scopes that the operation asks for and the credential must lack. Only a case about scopes has
 * any.
 */
function listWithheldScopes(
  { schemes, value }: Credential,
  testCase: TestCase,
  operation: Operation,
): string[] {
  const isAboutScopes = testCase.expectedStatusCode === 403 || !isAskedFor(value, operation);
  if (!schemes.some(isScoped) || !isAboutScopes) {
    return [];
  }
  const allHeld = schemes.flatMap(({ scopes }) => scopes);
  const withheld = operation.security.flat().flatMap((asked) => {
    const held = schemes.find(({ id }) => id === asked.id)?.scopes ?? allHeld;
    return asked.scopes.filter((scope) => !held.includes(scope));
  });
  return [...new Set(withheld)];
}

/** The case with its credentials filled in, either as they are sent or as reports show them. */
export function withFilled({ testCase, byCarrier }: Authorised, side: Side): TestCase {
  if (byCarrier.size === 0) {
    return testCase;
  }
  const fill = (location: string, fields: readonly KeyValue[]): KeyValue[] =>
    fields.flatMap(({ key, value }) => {
      const credential = byCarrier.get(parameterKey({ in: location, name: key }));
      const isLeftOut = side === "value" && credential !== undefined && isLeftToHook(credential);
      return isLeftOut ? [] : { key, value: credential?.[side] ?? value };
    });
  const query = fill("query", toKeyValues(testCase.queryParams));
  return {
    ...testCase,
    queryParams: Object.fromEntries(query.map(({ key, value }) => [key, value])),
    headers: fill("header", testCase.headers),
    cookie: fill("cookie", testCase.cookie),
  };
}
