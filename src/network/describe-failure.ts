const CAUSES: readonly (readonly [sign: RegExp, words: string])[] = [
  [/ECONNREFUSED|Connection ?refused/i, "the connection was refused"],
  [/socket hang up/, "the connection was closed"],
  [/ECONNRESET|EPIPE/, "the connection was reset"],
  [/ENOTFOUND/, "the host name is not known"],
  [/^HPE_/, "the answer is not HTTP/1"],
  [
    /SELF_SIGNED|UNABLE_TO_(GET|VERIFY)|UnknownIssuer/,
    "its certificate is not trusted (--ca-file names an authority)",
  ],
  [/CERTIFICATE_?REQUIRED/i, "it asks for a client certificate (--client-cert names one)"],
  [/ALERT_(UNKNOWN_CA|BAD_CERTIFICATE|CERTIFICATE_)/, "it refuses the client certificate"],
];

/** Why a connection failed, in words that fit after a colon. */
export function describeFailure(error: NodeJS.ErrnoException): string {
  const { code = "", message, cause } = error;
  if (message.startsWith("the proxy") && cause instanceof Error) {
    return `${message}: ${describeFailure(cause)}`;
  }
  const known = CAUSES.find(([sign]) => sign.test(`${code} ${message}`));
  // Deno's `fetch` repeats the URL, whose query may hold a secret.
  const ownWords = message.replace(/^error sending request .*?\): /, "");
  return known?.[1] ?? (ownWords.trim().replace(/[.?]$/, "") || code);
}

/** Waiting does not mend such a failure. */
export const isAboutCertificate = (description: string): boolean =>
  /certificate/i.test(description);
