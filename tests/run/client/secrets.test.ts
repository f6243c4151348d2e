import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { Secrets } from "../../../src/run/client/credentials/secrets.ts";
import { basic, signJwt } from "./support.ts";

const SECRET = 'k3y+/é "<&>=Zq9';

function knowing(value) {
  const secrets = new Secrets();
  secrets.add(value);
  return secrets;
}

const escapeEach = (text, escapeCode) =>
  text.replace(/\W/g, (character) => escapeCode(character.charCodeAt(0)));
const toBase64 = (text) => Buffer.from(text).toString("base64");

const SPELLINGS = {
  "as it is": (text) => text,
  JSON: (text) => JSON.stringify(text).slice(1, -1),
  "JSON with escaped slashes": (text) => JSON.stringify(text).slice(1, -1).replaceAll("/", "\\/"),
  "JSON with \\u": (text) =>
    escapeEach(text, (code) => `\\u${code.toString(16).toUpperCase().padStart(4, "0")}`),
  "percent escapes": encodeURIComponent,
  "percent escapes in lower case": (text) =>
    encodeURIComponent(text).replace(/%../g, (part) => part.toLowerCase()),
  "percent escapes in part": (text) => text.replaceAll("/", "%2F"),
  "a form": (text) => String(new URLSearchParams({ "": text })).slice(1),
  "named entities": (text) =>
    Bun.escapeHTML(text).replaceAll("é", "&eacute;").replaceAll("/", "&sol;"),
  "decimal entities": (text) => escapeEach(text, (code) => `&#${code};`),
  "hexadecimal entities": (text) => escapeEach(text, (code) => `&#x${code.toString(16)};`),
  base64: toBase64,
  base64url: (text) => Buffer.from(text).toString("base64url"),
};

test.each(Object.entries(SPELLINGS))("a secret is hidden when it is written %s", (_, spell) => {
  expect(knowing(SECRET).hide(`got (${spell(SECRET)}) 100% &c`)).toBe("got ([hidden]) 100% &c");
});

test("a secret is hidden under two escapings, one upon the other", () => {
  const escapings = Object.entries(SPELLINGS).filter(([name]) => !/base64|form/.test(name));
  const secrets = knowing(SECRET);
  for (const [innerName, inner] of Object.entries(SPELLINGS)) {
    for (const [outerName, outer] of escapings) {
      const hidden = secrets.hide(`(${outer(inner(SECRET))})`);
      expect([innerName, outerName, hidden]).toEqual([innerName, outerName, "([hidden])"]);
    }
  }
});

test("a secret inside a longer base64 text cannot be decoded from what is left", () => {
  const secret = fc.stringMatching(/^[\w+/]{8,40}$/);
  const padding = fc.stringMatching(/^[ .:]{0,9}$/);
  fc.assert(
    fc.property(secret, padding, padding, (value, before, after) => {
      const parts = knowing(value)
        .hide(toBase64(before + value + after))
        .split("[hidden]");
      expect(parts).toHaveLength(2);
      expect(parts[0].length * 6).toBeLessThanOrEqual(before.length * 8);
      expect(parts[1].replaceAll("=", "").length * 6).toBeLessThanOrEqual(after.length * 8 + 4);
    }),
  );
});

test("the password of a Basic login and the signature of a JWT are hidden on their own", () => {
  expect(knowing(basic("ada:hunter22")).hide("ada with hunter22")).toBe("ada with [hidden]");
  const token = signJwt({ sub: "ada" });
  expect(knowing(`Bearer ${token}`).hide(`bad signature ${token.split(".")[2]}`)).toBe(
    "bad signature [hidden]",
  );
});

test("a text that is cut inside an escaped secret keeps no part of it", () => {
  const spelled = encodeURIComponent("k3y+/Zq9=");
  for (let length = 1; length < spelled.length; length++) {
    expect(knowing("k3y+/Zq9=").hide(`got: ${spelled.slice(0, length)}`, true)).toBe("got: ");
  }
});
