import { fromEnvironment } from "../../../config/environment.ts";
import { own } from "../../../data/values.ts";
import {
  type Carrier,
  groupByCarrier,
  isScoped,
  type SchemeGroup,
} from "../../../http/credentials.ts";
import { describeError } from "../../../model/errors.ts";
import type { Operation } from "../../../spec/document.ts";
import { parameterKey } from "../../../spec/read-parameters.ts";
import type { DefaultHeader } from "../default-headers.ts";
import { readBasicLogin } from "./credential-parts.ts";
import type { CredentialAnswer, CredentialRequest, CredentialSource } from "./credential-source.ts";
import type { Masked, Secrets } from "./secrets.ts";

export type Lookup =
  | { readonly kind: "found"; readonly credential: Masked }
  | { readonly kind: "lacking"; readonly reason: string };

/** What one request brings to the search for its credentials. */
export interface CaseSearch {
  readonly operation: Operation;
  readonly isAboutAuth: boolean;
  /** The caller's headers, with that of the login. */
  readonly headers: readonly DefaultHeader[];
  /** Whether the headers are those for some paths only, which come before all other credentials. */
  readonly hasOwnHeaders: boolean;
  /** Values to get anew. */
  readonly expired: readonly string[];
  /** Whether this is the one case that may try a wrong password for the real user. */
  readonly mayTryRealUser: boolean;
}

/** A credential that a request hook writes. Until then its place is left out. */
interface LeftToHook extends Masked {
  readonly hookSchemes: readonly string[];
}

export const isLeftToHook = (credential: Masked): credential is LeftToHook =>
  "hookSchemes" in credential;

export const found = (credential: Masked): Lookup => ({ kind: "found", credential });
export const lacking = (reason: string): Lookup => ({ kind: "lacking", reason });

/**
 * Finds one real credential: that of the path or of a hook, else in the settings, then in the
 * caller's login and headers, then from the sources.
 */
export class CredentialFinder {
  constructor(
    private readonly validSecurityValues: Readonly<Record<string, string>>,
    private readonly sources: readonly CredentialSource[],
    private readonly hookSchemes: ReadonlySet<string>,
    private readonly secrets: Secrets,
  ) {}

  async find(request: CredentialRequest, search: CaseSearch): Promise<Lookup> {
    const { carrier, schemes, withheldScopes } = request;
    if (withheldScopes.length > 0) {
      return this.askSources(request, search.expired);
    }
    const overriding = this.findOverriding(request, search);
    if (overriding !== undefined) {
      return found(overriding);
    }
    const written = schemes.map(({ id }) => own(this.validSecurityValues, id)).find(Boolean);
    if (written !== undefined) {
      return this.readWritten(written, carrier.name);
    }
    const inHeaders = findInHeaders(request, search.headers);
    if (inHeaders === undefined) {
      return this.askSources(request, search.expired);
    }
    // A Basic login is the last resort for a scheme that asks for a token.
    const isUnfit =
      schemes.some(({ prefix }) => prefix === "bearer") &&
      readBasicLogin(inHeaders.value) !== undefined;
    const fromSource = isUnfit ? await this.askSources(request, search.expired) : undefined;
    return fromSource?.kind === "found" ? fromSource : found(inHeaders);
  }

  /** Generation writes `validSecurityValues` into the cases, but some credentials come before them. */
  findInPlaceOf(written: string, carrier: Carrier, search: CaseSearch): Lookup {
    const group = search.operation.security
      .flatMap(groupByCarrier)
      .filter((candidate) => parameterKey(candidate.carrier) === parameterKey(carrier))
      .find(({ schemes }) =>
        schemes.some(({ id }) => own(this.validSecurityValues, id) === written),
      );
    const overriding = group && this.findOverriding(group, search);
    return overriding ? found(overriding) : this.readWritten(written, carrier.name);
  }

  /** A credential that the user wrote, with its variables filled in. */
  readWritten(written: string, label: string): Lookup {
    const value = fromEnvironment(written);
    return typeof value === "string"
      ? found(this.secrets.mask(value, label, written))
      : lacking(value.reason);
  }

  private findOverriding(group: SchemeGroup, search: CaseSearch): Masked | LeftToHook | undefined {
    const forPath = search.hasOwnHeaders ? findInHeaders(group, search.headers) : undefined;
    const hookSchemes = group.schemes.map(({ id }) => id).filter((id) => this.hookSchemes.has(id));
    if (forPath !== undefined || hookSchemes.length === 0) {
      return forPath;
    }
    return { ...this.secrets.mask("", group.carrier.name), hookSchemes };
  }

  private async askSources(
    request: CredentialRequest,
    expired: readonly string[],
  ): Promise<Lookup> {
    let reason: string | undefined;
    for (const source of this.sources) {
      let answer = await ask(source, request);
      if (typeof answer === "string" && expired.includes(answer)) {
        answer = await ask(source, { ...request, expired: answer });
      }
      if (typeof answer === "string") {
        return found({ ...this.secrets.mask(answer, nameSecret(request)), isRenewable: true });
      }
      reason ??= answer?.reason;
    }
    return lacking(reason ?? describeLack(request));
  }
}

/**
 * Where `--user` and a login both fill `Authorization`, a Basic scheme gets the former and any
 * other the latter.
 */
function findInHeaders(
  { carrier, schemes }: SchemeGroup,
  headers: readonly DefaultHeader[],
): Masked | undefined {
  const candidates = headers
    .filter((field) => parameterKey(field) === parameterKey(carrier))
    .map(({ content }) => content);
  const wantsBasic = candidates.length > 1 && schemes.some(({ prefix }) => prefix === "basic");
  const basic = wantsBasic
    ? candidates.findLast(({ value }) => readBasicLogin(value) !== undefined)
    : undefined;
  return basic ?? candidates.at(-1);
}

async function ask(
  source: CredentialSource,
  request: CredentialRequest,
): Promise<CredentialAnswer> {
  try {
    return await source.provide(request);
  } catch (thrown) {
    throw new Error(
      `The credential source "${source.id}" failed: ${describeError(thrown).replace(/\.$/, "")}.`,
    );
  }
}

function nameSecret({ carrier, schemes, withheldScopes }: CredentialRequest): string {
  if (withheldScopes.length === 0) {
    return carrier.name;
  }
  return `${carrier.name} with ${schemes.flatMap(({ scopes }) => scopes).join(" ") || "no scope"}`;
}

function describeLack({ schemes, withheldScopes }: CredentialRequest): string {
  if (withheldScopes.length > 0) {
    return "A token with other scopes is needed. Give --token-url and a client.";
  }
  const id = schemes[0]?.id;
  const advice = `There is no credential for ${id}. Set validSecurityValues.${id}`;
  if (schemes.some(isScoped)) {
    return `${advice}, or give --token-url and a client.`;
  }
  return schemes.some(({ prefix }) => prefix === "basic")
    ? `${advice}, or give --user.`
    : `${advice}.`;
}
