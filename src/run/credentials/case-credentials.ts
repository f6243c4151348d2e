import type { TestGenerationSettings } from "../../config/generation-settings.ts";
import { literalText } from "../../config/test-data.ts";
import { memoize } from "../../data/collections.ts";
import { own } from "../../data/values.ts";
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
import { identifyForgery } from "../../http/forged-credentials.ts";
import { textOf } from "../../http/text.ts";
import { messageOf } from "../../model/errors.ts";
import { type KeyValue, keyValuesOf, type TestCase } from "../../model/test-case.ts";
import type { Operation } from "../../spec/document.ts";
import { slotOf } from "../../spec/read-parameters.ts";
import type { DefaultHeaders } from "../default-headers.ts";
import type { CredentialRequest, CredentialSource } from "./credential-source.ts";
import { fromEnvironment } from "./environment.ts";
import { type Masked, type Secrets, unmasked } from "./secrets.ts";

export type Lack = { readonly reason: string };

/** A case, and what goes in each of its credentials' slots. */
export interface Authorised {
  readonly testCase: TestCase;
  readonly bySlot: ReadonlyMap<string, Masked>;
}

const NO_CREDENTIALS = new Map<string, Masked>();

/** Finds the real credentials of a case: in the settings, then in the user's headers, then from the sources. */
export class CaseCredentials {
  /** The made-up credentials of the 401 cases, which are no secret. */
  private readonly forged: string[];

  constructor(
    private readonly settings: TestGenerationSettings,
    private readonly headers: DefaultHeaders,
    private readonly sources: readonly CredentialSource[],
    private readonly secrets: Secrets,
  ) {
    const keys = ["invalidApiKey", "invalidAuthorizationHeader"] as const;
    this.forged = keys.map((key) => literalText(settings.overrideBasicTestData, key));
    for (const written of Object.values(settings.validSecurityValues)) this.given(written, "");
  }

  /** A case about input may use any entry of the operation's security. `expired` are values to get anew. */
  async authorise(
    testCase: TestCase,
    operation: Operation,
    isAboutAuth: boolean,
    expired: readonly string[],
  ): Promise<Authorised | Lack> {
    if (operation.security.length === 0) return { testCase, bySlot: NO_CREDENTIALS };
    const asWritten = await this.fill(testCase, operation, expired);
    if (!("reason" in asWritten) || isAboutAuth) return asWritten;
    for (const credentials of otherEntries(operation)) {
      const other = await this.fill(withCredentials(testCase, operation, credentials), operation, expired);
      if (!("reason" in other)) return other;
    }
    return asWritten;
  }

  private async fill(testCase: TestCase, operation: Operation, expired: readonly string[]): Promise<Authorised | Lack> {
    const bySlot = new Map<string, Masked>();
    const placeholders = placeholdersIn(testCase, operation);
    for (const [carrier, written] of credentialsIn(testCase, operation)) {
      const wanted = placeholders.find(({ value }) => value === written);
      const found = wanted
        ? await this.find({ ...wanted, withheldScopes: withheldScopes(wanted, testCase, operation) }, expired)
        : this.literal(written, carrier);
      if ("reason" in found) return found;
      bySlot.set(slotOf(carrier), found);
    }
    return { testCase, bySlot };
  }

  private literal(written: string, { name }: Carrier): Masked | Lack {
    if (this.forged.includes(written) || identifyForgery(written)) return unmasked(written);
    if (/^<.*>$/.test(written))
      return { reason: `The placeholder ${written} fits no security scheme of the operation.` };
    return this.given(written, name);
  }

  private given(written: string, label: string): Masked | Lack {
    const value = fromEnvironment(written);
    return typeof value === "string" ? this.secrets.mask(value, label, written) : value;
  }

  private async find(request: CredentialRequest, expired: readonly string[]): Promise<Masked | Lack> {
    const { carrier, schemes, withheldScopes } = request;
    const isFull = withheldScopes.length === 0;
    const written = schemes.map(({ id }) => own(this.settings.validSecurityValues, id)).find(Boolean);
    const set = isFull && (written === undefined ? this.headers.at(carrier) : this.given(written, carrier.name));
    if (set) return set;
    const scopes = schemes.flatMap((scheme) => scheme.scopes).join(" ") || "no scope";
    let lack: Lack | undefined;
    for (const source of this.sources) {
      let answer = await ask(source, request);
      if (typeof answer === "string" && expired.includes(answer))
        answer = await ask(source, { ...request, expired: answer });
      if (typeof answer === "string")
        return this.secrets.mask(answer, isFull ? carrier.name : `${carrier.name} with ${scopes}`);
      lack ??= answer;
    }
    return lack ?? { reason: adviceFor(request) };
  }
}

async function ask(source: CredentialSource, request: CredentialRequest) {
  try {
    return await source.provide(request);
  } catch (thrown) {
    throw new Error(`The credential source "${source.id}" failed: ${messageOf(thrown).replace(/\.$/, "")}.`);
  }
}

function adviceFor({ schemes, withheldScopes }: CredentialRequest): string {
  if (withheldScopes.length > 0) return "A token with other scopes is needed. Give --token-url and a client.";
  const id = schemes[0]?.id;
  const more = schemes.some(isScoped) ? ", or give --token-url and a client" : "";
  return `There is no credential for ${id}. Set validSecurityValues.${id}${more}.`;
}

/** Each entry with placeholders, but for those that would drop a credential which is also a required parameter. */
const otherEntries = memoize((operation: Operation): Credential[][] => {
  const required = operation.parameters.filter((parameter) => parameter.required).map(slotOf);
  const needed = required.filter((slot) => credentialSlots(operation).has(slot));
  return operation.security
    .filter((entry) => entry.every(({ carrier }) => carrier))
    .map((entry) => groupsOf(entry).map((group) => ({ ...group, value: placeholderOf(group.schemes) })))
    .filter((groups) => needed.every((slot) => groups.some(({ carrier }) => slotOf(carrier) === slot)));
});

/** The case's own fields count, not `securityValues`: they are what is sent, and what a user edits. */
function credentialsIn({ queryParams, headers, cookie }: TestCase, operation: Operation): [Carrier, string][] {
  const query = keyValuesOf(queryParams);
  const sentIn = (location: Carrier["in"], all: readonly KeyValue[]) =>
    all
      .filter(({ key }) => credentialSlots(operation).has(slotOf({ in: location, name: key })))
      .map(({ key, value }): [Carrier, string] => [{ in: location, name: key }, textOf(value)]);
  return [...sentIn("header", headers), ...sentIn("query", query), ...sentIn("cookie", cookie)];
}

function withheldScopes({ schemes, value }: Credential, testCase: TestCase, operation: Operation): string[] {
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
export function withFilled({ testCase, bySlot }: Authorised, side: "value" | "shown"): TestCase {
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
