import type { CallerSettings } from "../../../config/credential-settings.ts";
import { UsageError } from "../../../model/errors.ts";
import { type DefaultHeader, joinFields, readDefaultHeaders } from "../default-headers.ts";
import { createLogin, type Login, type LoginContext } from "./login.ts";
import { readBasicUser } from "./login-request.ts";

/** How messages name the settings of a caller, and what starts the names of its secrets. */
export type CallerNaming = Readonly<Record<keyof CallerSettings | "label", string>>;

export type CallerContext = Omit<LoginContext, "apiHeaders" | "label">;

/** Someone in whose name requests are sent. */
export class Caller {
  constructor(
    readonly fixedHeaders: readonly DefaultHeader[],
    readonly login: Login | undefined,
  ) {}

  /** Of two for one header or cookie, the later one counts. */
  async listHeaders(expired: readonly string[]): Promise<readonly DefaultHeader[]> {
    if (this.login === undefined) {
      return this.fixedHeaders;
    }
    const { session, token } = await this.login.get(expired);
    return [...session, ...this.fixedHeaders, token];
  }
}

/** Checks the settings, and sends nothing. `shared` are the headers that it has from another. */
export function createCaller(
  { headers, user, login }: CallerSettings,
  naming: CallerNaming,
  shared: readonly DefaultHeader[],
  context: CallerContext,
): Caller {
  if (
    user !== undefined &&
    Object.keys(headers).some((name) => name.toLowerCase() === "authorization")
  ) {
    throw new UsageError(`${naming.user} and ${naming.headers} both set Authorization.`);
  }
  const { label } = naming;
  const written =
    user === undefined ? headers : { ...headers, Authorization: readBasicUser(user, naming.user) };
  const own = readDefaultHeaders(written, context.secrets, { flag: naming.headers, label });
  const fixed = [...shared, ...own];
  const apiHeaders = joinFields(fixed, "value");
  return new Caller(
    fixed,
    login && createLogin(login, naming.login, { ...context, label, apiHeaders }),
  );
}
