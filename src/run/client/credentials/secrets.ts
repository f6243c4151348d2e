import { listVariables, replaceVariables } from "../../../config/environment.ts";
import { asList } from "../../../data/values.ts";
import { percentEncode } from "../../../http/text.ts";
import { readBasicLogin, readJwt, splitPrefix } from "./credential-parts.ts";
import { findEchoes } from "./find-echoes.ts";
import { listBase64Spellings, listPlainSpellings } from "./spellings.ts";

/** A value to send, and what reports show for it. */
export interface Masked {
  readonly value: string;
  readonly shown: string;
  /** Each stands in `shown` as `${NAME}`. */
  readonly names: readonly string[];
  /** Whether a login or a credential source can give a new one. */
  readonly isRenewable?: boolean;
}

/** To hide `1` wherever it stands would leave nothing to read, and would tell what it is. */
const SHORTEST_HIDDEN = 4;
export const HIDDEN = "[hidden]";
/** A shorter secret, such as the password `admin`, may well be an ordinary word of a path. */
const TOKEN = /^[\w.~+/=-]{16,}$/;

/** A server may issue thousands of secrets, so those that are one word are looked up by it. */
const WORD = /eyJ[\w-]+\.[\w-]+\.[\w-]+|[\w~-]{8,}/g;
const ISSUED = "SECRET_ISSUED";

export const toVariable = (name: string): string => `\${${name}}`;

export const unmasked = (value: string): Masked => ({ value, shown: value, names: [] });

/** Knows every secret of a run, so that what a server echoes can be hidden too. */
export class Secrets {
  private readonly seen = new Set<string>();
  private readonly issued = new Set<string>();
  private readonly issuedLengths = new Set<number>();
  private readonly namesByToken = new Map<string, string>();
  private readonly wanted = { plain: new Set<string>(), base64: new Set<string>() };

  /**
   * `written` is the value before `${env:…}` was filled in. Without a variable of its own, it is
   * named by `label`.
   */
  mask(value: string, label: string, written: string = value): Masked {
    this.add(value);
    const names = listVariables(written);
    for (const name of names) {
      this.add(process.env[name] ?? "");
      this.nameToken(process.env[name] ?? "", name);
    }
    const name = `SECRET_${label.toUpperCase().replace(/[^A-Z\d]+/g, "_")}`;
    const { prefix, secret } = splitPrefix(value);
    this.nameToken(secret, prefix === "" ? name : `${name}_TOKEN`);

    const isOnlyVariables =
      names.length > 0 && /^([A-Za-z]+ )?$/.test(replaceVariables(written, () => ""));
    if (isOnlyVariables) {
      return { value, shown: replaceVariables(written, toVariable), names };
    }
    return { value, shown: toVariable(name), names: [name] };
  }

  /**
   * A list of keys or sessions may give the caller's own token as an id, which then stands in later
   * requests.
   */
  maskTokens(text: string): Masked {
    let shown = this.replaceIssued(text, toVariable(ISSUED));
    const names = shown === text ? [] : [ISSUED];
    for (const [spelling, name] of this.namesByToken) {
      if (!shown.includes(spelling)) {
        continue;
      }
      shown = shown.replaceAll(spelling, toVariable(name));
      names.push(name);
    }
    return { value: text, shown, names };
  }

  /** A secret that the server has shown, such as the key of a new token. */
  addIssued(value: string): void {
    if (value.match(WORD)?.[0] === value) {
      for (const word of [value, ...asList(readJwt(value)?.signature)].filter(Boolean)) {
        this.issued.add(word);
        this.issuedLengths.add(word.length);
      }
    } else if (value.length >= 8) {
      this.add(value);
      this.nameToken(value, ISSUED);
    }
  }

  add(value: string): void {
    if (this.seen.has(value)) {
      return;
    }
    this.seen.add(value);
    const login = readBasicLogin(value);
    const keyAsUser = login?.isKey ? login.user : undefined;
    const parts = [
      splitPrefix(value).secret,
      login?.password,
      keyAsUser,
      readJwt(value)?.signature,
    ];
    for (const part of parts) {
      if (part === undefined || part.length < SHORTEST_HIDDEN) {
        continue;
      }
      for (const spelling of listPlainSpellings(part)) {
        this.wanted.plain.add(spelling);
      }
      for (const spelling of listBase64Spellings(part)) {
        this.wanted.base64.add(spelling);
      }
    }
  }

  /** Text that was cut short may end in the first half of a secret, which is dropped. */
  hide(given: string, isCut = false): string {
    const text = this.replaceIssued(given, HIDDEN, isCut);
    if (this.wanted.plain.size === 0 || text === "") {
      return text;
    }
    const echoes = findEchoes(text, this.wanted, isCut).sort(
      (a, b) => a.start - b.start || b.end - a.end,
    );
    let hidden = "";
    let next = 0;
    for (const { kind, start, end } of echoes) {
      if (start >= next) {
        hidden += text.slice(next, start) + (kind === "whole" ? HIDDEN : "");
      }
      next = Math.max(next, end);
    }
    return hidden + text.slice(next);
  }

  private replaceIssued(text: string, replacement: string, isCut = false): string {
    if (this.issued.size === 0) {
      return text;
    }
    const whole = isCut ? text.replace(/[\w~-]{1,200}$/, "") : text;
    // A wrong id is built on a real one, and an escape such as `%22` may stand right before it.
    return whole.replace(WORD, (word) => {
      const ends = [...this.issuedLengths].flatMap((length) => [
        word.slice(0, length),
        word.slice(-length),
      ]);
      const secret = [word, ...ends].find((part) => this.issued.has(part));
      return secret === undefined ? word : word.split(secret).join(replacement);
    });
  }

  private nameToken(secret: string, name: string): void {
    if (this.namesByToken.has(secret) || !TOKEN.test(secret)) {
      return;
    }
    this.namesByToken.set(secret, name).set(percentEncode(secret), name);
  }
}
