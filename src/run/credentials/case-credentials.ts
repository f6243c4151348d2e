import { getOrPut, memoize } from "../../data/collections.ts";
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
} from "../../http/credentials.ts";
import { type Forgery, identifyForgery, listMadeUpForgeries, MADE_UP_LOGIN } from "../../http/forged-credentials.ts";
import { toText } from "../../http/text.ts";
import { type KeyValue, type TestCase, toKeyValues } from "../../model/test-case.ts";
import type { Operation } from "../../spec/document.ts";
import { parameterKey } from "../../spec/read-parameters.ts";
import type { Side } from "../default-headers.ts";
import { type CredentialFinder, found, type Lookup, lacking, type Search } from "./credential-finder.ts";
import { readBasicLogin } from "./credential-parts.ts";
import { forge } from "./forge.ts";
import { type Masked, type Secrets, unmasked } from "./secrets.ts";

/** A case, and what goes in each of the places of its credentials. */
export interface Authorised {
  readonly kind: "authorised";
  readonly testCase: TestCase;
  readonly byCarrier: ReadonlyMap<string, Masked>;
}

type Authorisation = Authorised | Extract<Lookup, { kind: "lacking" }>;

export interface CaseSearch extends Search {
  readonly operation: Operation;
  readonly isAboutAuth: boolean;
  /** Whether this is the one case that may try a wrong password for the real user. */
  readonly mayTryRealUser: boolean;
}

const FORGERY_LABELS: Readonly<Record<Forgery, string>> = {
  "wrong-password": "wrong password in",
  "wrong-secret": "forged",
  "unsigned-token": "unsigned",
};

/** Puts real credentials in the place of a case's placeholders, and derives its forged ones from them. */
export class CaseCredentials {
  /** Each real credential is forged once in each way, so that there are few secrets to look for. */
  private readonly forgeries = new Map<string, string>();

  /** `malformed` are the invalid credentials of the 401 cases, which are no secret. */
  constructor(
    private readonly finder: CredentialFinder,
    private readonly malformed: readonly string[],
    private readonly secrets: Secrets,
  ) {}

  /** A case about input may use any entry of the operation's security. */
  async authorise(testCase: TestCase, search: CaseSearch): Promise<Authorisation> {
    const { operation } = search;
    if (operation.security.length === 0) return { kind: "authorised", testCase, byCarrier: new Map() };
    const asWritten = await this.fill(testCase, search);
    if (asWritten.kind === "authorised" || search.isAboutAuth) return asWritten;
    for (const credentials of listOtherEntries(operation)) {
      const other = await this.fill(withCredentials(testCase, operation, credentials), search);
      if (other.kind === "authorised") return other;
    }
    return asWritten;
  }

  private async fill(testCase: TestCase, search: CaseSearch): Promise<Authorisation> {
    const { operation } = search;
    const byCarrier = new Map<string, Masked>();
    const placeholders = placeholdersIn(testCase, operation);
    for (const [carrier, written] of listSentCredentials(testCase, operation)) {
      const wanted = placeholders.find(({ value }) => value === written);
      const request = wanted && { ...wanted, withheldScopes: listWithheldScopes(wanted, testCase, operation) };
      const lookup = await (request ? this.finder.find(request, search) : this.readLiteral(written, carrier, search));
      if (lookup.kind === "lacking") return lookup;
      byCarrier.set(parameterKey(carrier), lookup.credential);
    }
    return { kind: "authorised", testCase, byCarrier };
  }

  private async readLiteral(written: string, carrier: Carrier, search: CaseSearch): Promise<Lookup> {
    if (this.malformed.includes(written)) return found(unmasked(written));
    const forgery = identifyForgery(written);
    if (forgery !== undefined) return found(await this.deriveForgery(written, forgery, carrier, search));
    if (/^<.*>$/.test(written)) return lacking(`The placeholder ${written} fits no security scheme of the operation.`);
    return this.finder.readWritten(written, carrier.name);
  }

  /** The made-up value stays where there is no real credential to start from. */
  private async deriveForgery(madeUp: string, forgery: Forgery, carrier: Carrier, search: CaseSearch): Promise<Masked> {
    if (forgery === "wrong-password" && !search.mayTryRealUser) return unmasked(madeUp);
    for (const group of search.operation.security.flatMap(groupByCarrier)) {
      if (parameterKey(group.carrier) !== parameterKey(carrier) || listMadeUpForgeries(group).get(forgery) !== madeUp)
        continue;
      const lookup = await this.finder.find({ ...group, withheldScopes: [] }, search);
      if (lookup.kind === "lacking") continue;
      const real = lookup.credential.value;
      const forged = getOrPut(this.forgeries, `${forgery} ${real}`, () => forge(real, forgery) ?? "");
      if (forged !== "") return this.secrets.mask(forged, `${FORGERY_LABELS[forgery]} ${carrier.name}`);
      // Whatever the document calls the scheme, this server takes Basic, so that is the form to forge.
      if (forgery === "wrong-secret" && readBasicLogin(real) !== undefined) return unmasked(MADE_UP_LOGIN);
    }
    return unmasked(madeUp);
  }
}

/** Each entry with placeholders, but for those that would drop a credential which is also a required parameter. */
const listOtherEntries = memoize((operation: Operation): Credential[][] => {
  const required = operation.parameters.filter((parameter) => parameter.required).map(parameterKey);
  const needed = required.filter((key) => listCredentialKeys(operation).has(key));
  return operation.security
    .filter((entry) => entry.every(({ carrier }) => carrier))
    .map((entry) => groupByCarrier(entry).map((group) => ({ ...group, value: buildPlaceholder(group.schemes) })))
    .filter((groups) => needed.every((key) => groups.some(({ carrier }) => parameterKey(carrier) === key)));
});

/** The case's own fields count, not `securityValues`: they are what is sent, and what a user edits. */
function listSentCredentials({ queryParams, headers, cookie }: TestCase, operation: Operation): [Carrier, string][] {
  const query = toKeyValues(queryParams);
  const sentIn = (location: Carrier["in"], all: readonly KeyValue[]) =>
    all
      .filter(({ key }) => listCredentialKeys(operation).has(parameterKey({ in: location, name: key })))
      .map(({ key, value }): [Carrier, string] => [{ in: location, name: key }, toText(value)]);
  return [...sentIn("header", headers), ...sentIn("query", query), ...sentIn("cookie", cookie)];
}

function listWithheldScopes({ schemes, value }: Credential, testCase: TestCase, operation: Operation): string[] {
  const isWhole = isAskedFor(value, operation);
  if (!schemes.some(isScoped) || (isWhole && testCase.expectedStatusCode !== 403)) return [];
  const held = schemes.flatMap(({ scopes }) => scopes);
  const asked = operation.security
    .flat()
    .flatMap(({ id, scopes }) =>
      scopes.filter((scope) => !(schemes.find((scheme) => scheme.id === id)?.scopes ?? held).includes(scope)),
    );
  return [...new Set(asked)];
}

/** The case with one side of each credential in its place. */
export function withFilled({ testCase, byCarrier }: Authorised, side: Side): TestCase {
  if (byCarrier.size === 0) return testCase;
  const filled = (location: string, name: string, value: unknown): unknown =>
    byCarrier.get(parameterKey({ in: location, name }))?.[side] ?? value;
  const query = Object.entries(testCase.queryParams).map(([key, value]) => [key, filled("query", key, value)]);
  return {
    ...testCase,
    queryParams: Object.fromEntries(query),
    headers: testCase.headers.map(({ key, value }) => ({ key, value: filled("header", key, value) })),
    cookie: testCase.cookie.map(({ key, value }) => ({ key, value: filled("cookie", key, value) })),
  };
}
