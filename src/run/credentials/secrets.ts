import { Buffer } from "node:buffer";
import { percentEncode } from "../../http/text.ts";
import { replaceVariables, variablesIn } from "./environment.ts";

/** A value to send, and what reports show for it. */
export interface Masked {
  readonly value: string;
  readonly shown: string;
  /** Each stands in `shown` as `${NAME}`. */
  readonly names: readonly string[];
}

/** To hide `1` wherever it stands would leave nothing to read, and would tell what it is. */
const SHORTEST_HIDDEN = 4;
const HIDDEN = "[hidden]";

export const unmasked = (value: string): Masked => ({ value, shown: value, names: [] });

/** Knows every secret of a run, so that what a server echoes can be hidden too. */
export class Secrets {
  private readonly seen = new Set<string>();
  /** Longest first, so that no part of a secret is left when one holds another. */
  private spellings: string[] = [];

  /** `written` is the value before `${env:…}` was filled in. Without a variable of its own, it is named by `label`. */
  mask(value: string, label: string, written: string = value): Masked {
    this.add(value);
    const names = variablesIn(written);
    for (const name of names) this.add(process.env[name] ?? "");
    if (names.length > 0 && /^([A-Za-z]+ )?$/.test(replaceVariables(written, () => "")))
      return { value, shown: replaceVariables(written, (name) => `\${${name}}`), names };
    const name = `SECRET_${label.toUpperCase().replace(/[^A-Z\d]+/g, "_")}`;
    return { value, shown: `\${${name}}`, names: [name] };
  }

  add(value: string): void {
    if (this.seen.has(value)) return;
    this.seen.add(value);
    const [, scheme, afterScheme = value] = /^([A-Za-z]+) +(\S+)$/.exec(value) ?? [];
    const login = scheme?.toLowerCase() === "basic" ? Buffer.from(afterScheme, "base64").toString() : "";
    const parts = [afterScheme, login.slice(login.indexOf(":") + 1)].filter(({ length }) => length >= SHORTEST_HIDDEN);
    const all = new Set([...this.spellings, ...parts.flatMap(spellingsOf)]);
    this.spellings = [...all].sort((a, b) => b.length - a.length);
  }

  /** Text that was cut short may end in the first half of a secret. */
  hide(text: string, isCut = false): string {
    let hidden = text;
    for (const secret of this.spellings) hidden = hidden.replaceAll(secret, HIDDEN);
    const overlap = isCut ? Math.max(0, ...this.spellings.map((secret) => overlapOf(hidden, secret))) : 0;
    return hidden.slice(0, hidden.length - overlap);
  }
}

function spellingsOf(secret: string): string[] {
  const inJson = JSON.stringify(secret).slice(1, -1);
  const inHtml = secret.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  const inUrl = percentEncode(secret);
  return [secret, inJson, inJson.replaceAll("/", "\\/"), inHtml, inUrl, inUrl.replaceAll("%20", "+")];
}

function overlapOf(text: string, secret: string): number {
  let length = Math.min(text.length, secret.length - 1);
  while (length > 0 && !text.endsWith(secret.slice(0, length))) length--;
  return length;
}
