import * as v from "valibot";
import { choice, map, nonEmptyText, section, text } from "./fields.ts";

export const oauth2 = section({
  tokenUrl: v.optional(nonEmptyText),
  clientId: v.optional(nonEmptyText),
  clientSecret: v.optional(nonEmptyText),
  clientAuthentication: v.optional(choice(["BASIC", "BODY"]), "BASIC"),
  parameters: v.optional(map(text), {}),
});

export const login = section({
  url: nonEmptyText,
  method: v.optional(nonEmptyText, "POST"),
  headers: v.optional(map(text), {}),
  user: v.optional(nonEmptyText),
  json: v.optional(map(v.unknown())),
  form: v.optional(map(text)),
  tokenPointer: v.optional(v.pipe(text, v.regex(/^(\/|$)/, "a JSON pointer, such as /data/token"))),
  tokenHeader: v.optional(nonEmptyText),
  tokenCookie: v.optional(nonEmptyText),
  sendAs: v.optional(nonEmptyText),
  csrfCookie: v.optional(nonEmptyText),
  csrfHeader: v.optional(nonEmptyText),
});

export const caller = section({
  headers: v.optional(map(text), {}),
  user: v.optional(nonEmptyText),
  login: v.optional(login),
});

export const clientCertificate = section({
  certFile: v.optional(nonEmptyText),
  keyFile: v.optional(nonEmptyText),
  passphrase: v.optional(nonEmptyText),
});

/** A request that logs in, and where its answer holds the token. */
export interface LoginSettings {
  url: string;
  method: string;
  headers: Record<string, string>;
  user?: string;
  json?: Record<string, unknown>;
  form?: Record<string, string>;
  tokenPointer?: string;
  tokenHeader?: string;
  tokenCookie?: string;
  sendAs?: string;
  csrfCookie?: string;
  csrfHeader?: string;
}

/** How one user proves who they are. */
export interface CallerSettings {
  headers: Record<string, string>;
  user?: string;
  login?: LoginSettings;
}

export interface OAuth2Settings {
  tokenUrl?: string;
  clientId?: string;
  clientSecret?: string;
  clientAuthentication: "BASIC" | "BODY";
  parameters: Record<string, string>;
}
