import type { CallerSettings } from "../../../config/credential-settings.ts";
import { UsageError } from "../../../model/errors.ts";
import { parameterKey } from "../../../spec/read-parameters.ts";
import { type DefaultHeader, joinFields, readDefaultHeaders } from "../default-headers.ts";
import { createLogin, type Login, type LoginContext } from "./login.ts";
import { readBasicUser } from "./login-request.ts";

/** How messages and reports name the settings of a caller. */
const NAMING = {
  first: { headers: "--header", user: "--user", login: "run.login", label: "" },
  other: {
    headers: "--other-user",
    user: "run.otherUser.user",
    login: "run.otherUser.login",
    label: "other ",
  },
} as const;

const MAY_IDENTIFY = /auth|token|key|secret|session|pass|user|credential|jwt|signature/i;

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
    return [...this.fixedHeaders, await this.login.getHeader(expired)];
  }
}

type Context = Omit<LoginContext, "apiHeaders">;

export function createFirstCaller(settings: CallerSettings, context: Context): Caller {
  return createCaller(settings, "first", [], context);
}

/**
 * The second user shares the first's headers, such as the tenant, but for those that may say who
 * the first is.
 */
export function createOtherCaller(
  settings: CallerSettings,
  first: Caller,
  allCredentialKeys: ReadonlySet<string>,
  context: Context,
): Caller | undefined {
  if (
    Object.keys(settings.headers).length === 0 &&
    (settings.user ?? settings.login) === undefined
  ) {
    return undefined;
  }
  const mayIdentify = (field: DefaultHeader): boolean =>
    field.in === "cookie" ||
    MAY_IDENTIFY.test(field.name) ||
    allCredentialKeys.has(parameterKey(field));
  const shared = first.fixedHeaders.filter((field) => !mayIdentify(field));
  return createCaller(settings, "other", shared, context);
}

function createCaller(
  { headers, user, login }: CallerSettings,
  who: keyof typeof NAMING,
  shared: readonly DefaultHeader[],
  context: Context,
): Caller {
  const naming = NAMING[who];
  if (
    user !== undefined &&
    Object.keys(headers).some((name) => name.toLowerCase() === "authorization")
  ) {
    throw new UsageError(`${naming.user} and ${naming.headers} both set Authorization.`);
  }
  const written =
    user === undefined ? headers : { ...headers, Authorization: readBasicUser(user, naming.user) };
  const own = readDefaultHeaders(written, context.secrets, {
    flag: naming.headers,
    label: naming.label,
  });
  const fixed = [...shared, ...own];
  const apiHeaders = joinFields(fixed, "value");
  return new Caller(fixed, login && createLogin(login, naming.login, { ...context, apiHeaders }));
}
