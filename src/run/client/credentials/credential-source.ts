import { token } from "../../../model/token.ts";
import type { SecurityScheme } from "../../../spec/document.ts";

/** One credential that a request needs. */
export interface CredentialRequest {
  /** The header, query parameter or cookie that it travels in. */
  readonly carrier: NonNullable<SecurityScheme["carrier"]>;
  /** The schemes that it must satisfy, each with the scopes that it must hold. */
  readonly schemes: readonly SecurityScheme[];
  /**
   * The scopes that it must not hold. Only a case about scopes has any, and an all-powerful token
   * would fail that.
   */
  readonly withheldScopes: readonly string[];
  /** An earlier value that the server took for a while, and now answers with 401. */
  readonly expired?: string;
}

/**
 * The whole value, such as `Bearer eyJ…`; or why there is none; or `undefined` to pass without a
 * word.
 */
export type CredentialAnswer = string | { readonly reason: string } | undefined;

/**
 * Gives `run` its credentials. It is asked for each request, so it keeps what is costly. If it
 * throws, the run stops.
 */
export interface CredentialSource {
  readonly id: string;
  provide(request: CredentialRequest): CredentialAnswer | Promise<CredentialAnswer>;
}

/** The sources of credentials. The first to give a value wins. */
export const CREDENTIAL_SOURCE = token<CredentialSource>("CredentialSource");
