import type { LoginSettings } from "../../../config/credential-settings.ts";
import { tryParseJson } from "../../../data/json.ts";
import { pointerSteps, valueUnder } from "../../../data/pointer.ts";
import { headerIn } from "../../../http/headers.ts";
import { UsageError } from "../../../model/errors.ts";
import type { HttpResponse } from "../../report/run-report.ts";
import { readJwt } from "./credential-parts.ts";
import { readCookies } from "./login-cookies.ts";

/** Where the answer to a login holds the token. */
export interface TokenPlace {
  readonly kind: "body" | "header" | "cookie";
  /** A JSON pointer for the body, else the name of the header or the cookie. */
  readonly name: string;
}

export interface FoundToken {
  readonly token: string;
  readonly lifeInSeconds: unknown;
}

export function readTokenPlace(
  { tokenPointer, tokenHeader, tokenCookie }: LoginSettings,
  setting: string,
): TokenPlace {
  const places: TokenPlace[] = [];
  if (tokenPointer !== undefined) {
    places.push({ kind: "body", name: tokenPointer });
  }
  if (tokenHeader !== undefined) {
    places.push({ kind: "header", name: tokenHeader });
  }
  if (tokenCookie !== undefined) {
    places.push({ kind: "cookie", name: tokenCookie });
  }
  if (places[0] !== undefined && places.length === 1) {
    return places[0];
  }
  throw new UsageError(`${setting} needs one of tokenPointer, tokenHeader and tokenCookie.`);
}

export function describeTokenPlace({ kind, name }: TokenPlace): string {
  return kind === "body" ? `text at "${name}" of its body` : `${kind} ${name}`;
}

export function findToken(response: HttpResponse, place: TokenPlace): FoundToken | undefined {
  const { token, lifeInSeconds } = FINDERS[place.kind](response, place.name);
  if (typeof token !== "string" || token === "") {
    return undefined;
  }
  return { token, lifeInSeconds: lifeInSeconds ?? readLifeOfJwt(token) };
}

type Finder = (response: HttpResponse, name: string) => { token: unknown; lifeInSeconds?: unknown };

const FINDERS: Readonly<Record<TokenPlace["kind"], Finder>> = {
  body({ body }, pointer) {
    const content = tryParseJson(body);
    const steps = pointerSteps(pointer);
    if (steps.length === 0) {
      return { token: content ?? body.trim() };
    }
    const beside = (key: string): unknown => valueUnder(content, [...steps.slice(0, -1), key]);
    return {
      token: valueUnder(content, steps),
      lifeInSeconds: beside("expires_in") ?? beside("expiresIn"),
    };
  },
  header: ({ headers }, name) => ({ token: headerIn(headers, name.toLowerCase()) }),
  cookie(response, name) {
    const cookie = readCookies(response).findLast((candidate) => candidate.name === name);
    return { token: cookie?.value, lifeInSeconds: cookie?.maxAge };
  },
};

/** Where the token tells when it was made, the server's clock may differ from ours. */
function readLifeOfJwt(token: string): number | undefined {
  const { exp, iat } = readJwt(token)?.claims ?? {};
  if (typeof exp !== "number") {
    return undefined;
  }
  return exp - (typeof iat === "number" ? iat : Date.now() / 1000);
}
