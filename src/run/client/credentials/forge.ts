import { Buffer } from "node:buffer";
import { randomBytes, randomInt } from "node:crypto";
import { encodeBasic, encodeJwtPart, type Forgery } from "../../../http/forged-credentials.ts";
import { type BasicLogin, readBasicLogin, readJwt, splitPrefix } from "./credential-parts.ts";

const DIGITS = "0123456789";
const LETTERS = "abcdefghijklmnopqrstuvwxyz";
/**
 * Shorter words, such as the first two of `sk_live_…`, belong to the form of a key rather than to
 * its secret.
 */
const SECRET_WORD = /(?<!%\w?)[A-Za-z\d]{6,}/g;
const ANY_WORD = /(?<!%\w?)[A-Za-z\d]+/g;

/**
 * A wrong credential in the form of the real one; nothing where the real one does not lend itself
 * to the forgery.
 */
export function forge(real: string, forgery: Forgery): string | undefined {
  const login = readBasicLogin(real);
  if (forgery === "wrong-password") {
    return login && forgeLogin(login);
  }
  // Only the rule that users can ignore for it may try a password of theirs.
  if (login !== undefined) {
    return undefined;
  }

  const { prefix, secret } = splitPrefix(real);
  const jwt = readJwt(real);
  if (jwt === undefined) {
    return forgery === "wrong-secret" ? differing(real, prefix + scrambleKey(secret)) : undefined;
  }
  if (jwt.signature === "") {
    return undefined;
  }
  if (forgery === "unsigned-token") {
    return `${prefix}${encodeJwtPart({ ...jwt.header, alg: "none" })}.${jwt.encodedClaims}.`;
  }
  const signature = randomBytes(Buffer.from(jwt.signature, "base64url").length).toString(
    "base64url",
  );
  return differing(real, `${prefix}${jwt.encodedHeader}.${jwt.encodedClaims}.${signature}`);
}

const differing = (real: string, forged: string): string | undefined =>
  forged === real ? undefined : forged;

function forgeLogin({ user, password, isKey }: BasicLogin): string {
  if (isKey) {
    return encodeBasic(`${scrambleKey(user)}:${password}`);
  }
  return encodeBasic(`${user}:Wrong-${randomBytes(8).toString("hex")}`);
}

/** Keeps the length, the punctuation, and the kind of each character. */
function scrambleKey(key: string): string {
  return key.replace(key.search(SECRET_WORD) < 0 ? ANY_WORD : SECRET_WORD, scrambleWord);
}

function scrambleWord(word: string): string {
  const letters = /^[\da-f]+$/i.test(word) ? LETTERS.slice(0, 6) : LETTERS;
  const alphabets = [DIGITS, letters, letters.toUpperCase()];
  return word.replace(/./g, (character) => {
    const others = (alphabets.find((alphabet) => alphabet.includes(character)) ?? DIGITS).replace(
      character,
      "",
    );
    return others.charAt(randomInt(others.length));
  });
}
