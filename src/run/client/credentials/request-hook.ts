import type { HttpRequest } from "../../../http/encoder.ts";
import { token } from "../../../model/token.ts";
import type { Operation } from "../../../spec/document.ts";

/** What a hook knows about a request. */
export interface RequestHookContext {
  /** Absent for a login. */
  readonly operation?: Operation;
  /** In whose name the request goes. */
  readonly caller: "first" | "other" | "anonymous";
}

/** Changes each request of a run just before it is sent, as to sign it. If it throws, the run stops. */
export interface RequestHook {
  readonly id: string;
  /**
   * The ids of the security schemes whose credentials it writes. They then need no other
   * credential, and the hook is not given the requests that must go without it.
   */
  readonly schemes?: readonly string[];
  /** Is called for each attempt anew, and gives the request to send. */
  beforeSend(request: HttpRequest, context: RequestHookContext): HttpRequest | Promise<HttpRequest>;
}

/** The hooks of a run. Each gets what the one before it gave. */
export const REQUEST_HOOK = token<RequestHook>("RequestHook");
