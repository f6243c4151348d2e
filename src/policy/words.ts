// These lists may hold a request back. None of them proves that one is harmless, or whose an item is.

const wordSet = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

/** Even a GET with one of these as its last word, or as a value, is held back. */
export const ENDING_WORDS = wordSet(
  "logout logoff signout shutdown restart reboot reset purge flush wipe revoke clear delete",
);

const DESTRUCTIVE_WORDS = wordSet(`${[...ENDING_WORDS].join(" ")} remove destroy drop truncate
  prune erase empty clean cleanup evict expire invalidate rotate regenerate renew refresh reload
  restore rollback revert replace overwrite stop halt quit kill terminate cancel abort disable
  deactivate suspend pause lock seal ban archive unregister deregister uninstall unsubscribe
  disconnect`);

/** These also count at the start of a longer word, as in `deleteall`. */
const DESTRUCTIVE_START = /^(delete|remove|purge|reset|revoke|flush|clear)(?!s$|d$|ed$|ance|ing)/;

export const isDestructiveWord = (word: string): boolean =>
  DESTRUCTIVE_WORDS.has(word) || DESTRUCTIVE_START.test(word);

export const MANY_WORDS = wordSet("bulk batch mass all every multi many matching");

export const CHANGE_WORDS = wordSet(
  "set update edit change modify patch mark move assign toggle apply save install upgrade sync",
);

export const CALLER_WORDS = wordSet("me my self myself user account profile current currentuser");

export const CREDENTIAL_WORDS = wordSet(
  "password passwd secret 2fa mfa totp credential credentials",
);

/** The names of the inputs whose value says what a request does. */
export const VERB_NAMES = wordSet("action command cmd op operation do mode method");

/** A flag with one of these may change other items than the request's own. */
export const FAR_REACHING_WORDS = wordSet(`default primary main current preferred exclusive all
  others other overwrite override replace force cascade recursive purge prune global`);

/** The switches that let a removal take along what an item holds. */
export const FORCE_WORDS = wordSet("force purge cascade recursive");

/** The kinds of item whose key may be a credential itself. */
export const SECRET_NOUNS = wordSet("token secret session credential password apikey");

/** To act as somebody else may end the caller's own session. */
export const NEW_SESSION = /^(impersonat|sudo$|masquerade)/;

/** An operation with one of these as its last word is most likely public on purpose. */
export const PUBLIC_WORDS =
  wordSet(`health healthz healthcheck heartbeat ping status up ready readyz
  readiness live livez liveness version info about docs openapi swagger schema jwks login robots`);

/** The fields and headers of a login whose values are kept out of sight. */
export const NAMES_SECRET = /pass|pwd|secret|token|key|auth|cookie|credential|^(pin|t?otp|code)$/i;
