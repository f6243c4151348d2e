import { getOrPut, memoize } from "../../data/collections.ts";
import {
  type Carrier,
  type Credential,
  credentialSlots,
  groupsOf,
  isAskedFor,
  isScoped,
  placeholderOf,
  placeholdersIn,
  withCredentials,
} from "../../http/credentials.ts";
import { type Forgery, identifyForgery, listMadeUpForgeries, MADE_UP_LOGIN } from "../../http/forged-credentials.ts";
import { textOf } from "../../http/text.ts";
import { type KeyValue, keyValuesOf, type TestCase } from "../../model/test-case.ts";
import type { Operation } from "../../spec/document.ts";
import { slotOf } from "../../spec/read-parameters.ts";
import type { Side } from "../default-headers.ts";
import { type CredentialFinder, found, type Lookup, lacking, type Search } from "./credential-finder.ts";
import { readBasicLogin } from "./credential-parts.ts";
import { forge } from "./forge.ts";
import { type Masked, type Secrets, unmasked } from "./secrets.ts";

/** A case, and what goes in each of its credentials' slots. */
export interface Authorised {
  readonly kind: "authorised";
  readonly testCase: TestCase;
  readonly bySlot: ReadonlyMap<string, Masked>;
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
    if (operation.security.length === 0) return { kind: "authorised", testCase, bySlot: new Map() };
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
    const bySlot = new Map<string, Masked>();
    const placeholders = placeholdersIn(testCase, operation);
    for (const [carrier, written] of listSentCredentials(testCase, operation)) {
      const wanted = placeholders.find(({ value }) => value === written);
      const request = wanted && { ...wanted, withheldScopes: listWithheldScopes(wanted, testCase, operation) };
      const lookup = await (request ? this.finder.find(request, search) : this.readLiteral(written, carrier, search));
      if (lookup.kind === "lacking") return lookup;
      bySlot.set(slotOf(carrier), lookup.credential);
    }
    return { kind: "authorised", testCase, bySlot };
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
    for (const group of search.operation.security.flatMap(groupsOf)) {
      if (slotOf(group.carrier) !== slotOf(carrier) || listMadeUpForgeries(group).get(forgery) !== madeUp) continue;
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
  const required = operation.parameters.filter((parameter) => parameter.required).map(slotOf);
  const needed = required.filter((slot) => credentialSlots(operation).has(slot));
  return operation.security
    .filter((entry) => entry.every(({ carrier }) => carrier))
    .map((entry) => groupsOf(entry).map((group) => ({ ...group, value: placeholderOf(group.schemes) })))
    .filter((groups) => needed.every((slot) => groups.some(({ carrier }) => slotOf(carrier) === slot)));
});

/** The case's own fields count, not `securityValues`: they are what is sent, and what a user edits. */
function listSentCredentials({ queryParams, headers, cookie }: TestCase, operation: Operation): [Carrier, string][] {
  const query = keyValuesOf(queryParams);
  const sentIn = (location: Carrier["in"], all: readonly KeyValue[]) =>
    all
      .filter(({ key }) => credentialSlots(operation).has(slotOf({ in: location, name: key })))
      .map(({ key, value }): [Carrier, string] => [{ in: location, name: key }, textOf(value)]);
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

/** The case with one side of each credential in its slot. */
export function withFilled({ testCase, bySlot }: Authorised, side: Side): TestCase {
  if (bySlot.size === 0) return testCase;
  const filled = (location: string, name: string, value: unknown): unknown =>
    bySlot.get(slotOf({ in: location, name }))?.[side] ?? value;
  const query = Object.entries(testCase.queryParams).map(([key, value]) => [key, filled("query", key, value)]);
  return {
    ...testCase,
    queryParams: Object.fromEntries(query),
    headers: testCase.headers.map(({ key, value }) => ({ key, value: filled("header", key, value) })),
    cookie: testCase.cookie.map(({ key, value }) => ({ key, value: filled("cookie", key, value) })),
  };
}
