import type { CallerSettings } from "../../../config/credential-settings.ts";
import { listVariables } from "../../../config/environment.ts";
import { getOrPut } from "../../../data/collections.ts";
import type { Carrier } from "../../../http/credentials.ts";
import { UsageError } from "../../../model/errors.ts";
import type { Warn } from "../../../model/report.ts";
import { NAMES_SECRET } from "../../../policy/words.ts";
import type { Part } from "../model.ts";
import { NameScope, snakeCase, splitIntoWords } from "../names.ts";
import { splitAtVariables } from "./extra-headers.ts";
import {
  type ExportedLogin,
  exportLogin,
  type Header,
  type LoginWriter,
  readTokenCarrier,
  toPercentEncoded,
} from "./logins.ts";

/** What stands in for an environment variable that is not set. */
export type Fallback =
  | { readonly kind: "text" | "basic"; readonly parts: readonly Part[] }
  | { readonly kind: "login"; readonly login: ExportedLogin };

/** A header or a cookie that a caller's requests carry. */
export interface CallerField extends Carrier {
  readonly parts: readonly Part[];
  readonly isBasic?: boolean;
}

export interface ExportedCaller {
  /** Of two for one place, the later one counts. */
  readonly fields: readonly CallerField[];
  /** The headers that its login's session fills in. */
  readonly csrfHeaders: readonly string[];
}

/** Turns the callers of `run` into headers, and keeps their secrets out of the tests' text. */
export class CallerWriter {
  readonly fallbacks = new Map<string, Fallback>();
  private readonly scope = new NameScope();
  private readonly secrets = new Map<string, string>();

  constructor(
    private readonly documentedHeaders: readonly string[],
    private readonly warn: Warn,
  ) {}

  /** `label` goes into the names of its variables. */
  write({ headers, user, login }: CallerSettings, setting: string, label: string): ExportedCaller {
    const apiHeaders = Object.entries(headers).map(
      ([name, value]): Header => [
        name,
        splitAtVariables(this.withoutSecret(value, name, setting, label)),
      ],
    );
    const writer = this.createLoginWriter(setting, label, apiHeaders);
    const fields = apiHeaders.map(([name, parts]): CallerField => ({ in: "header", name, parts }));
    if (user !== undefined) {
      fields.push({
        in: "header",
        name: "Authorization",
        parts: writer.toBasic(user),
        isBasic: true,
      });
    }
    if (login === undefined) {
      return { fields, csrfHeaders: [] };
    }
    const exported = exportLogin(login, `${setting}.login`, writer);
    const parts = this.addFallback(`${label} login`, { kind: "login", login: exported });
    return {
      fields: [...fields, { ...readTokenCarrier(login, setting), parts }],
      csrfHeaders: exported.session?.csrfHeaders ?? [],
    };
  }

  createLoginWriter(setting: string, label: string, apiHeaders: readonly Header[]): LoginWriter {
    return {
      apiHeaders,
      documentedHeaders: this.documentedHeaders,
      withoutSecret: (written, name) => this.withoutSecret(written, name, setting, label),
      toBasic: (user, isPercentEncoded) => {
        const [, name, password] = /^((?:\$\{env:\w+\}|[^:])*)(?::(.*))?$/s.exec(user) ?? [];
        if (password === undefined && listVariables(user).length === 0) {
          throw new UsageError(`${setting}: a user has a name and a password, as NAME:PASSWORD.`);
        }
        const halves =
          password === undefined
            ? [user]
            : [name ?? "", this.withoutSecret(password, "password", setting, label)];
        const parts = halves
          .map(splitAtVariables)
          .flatMap((half, index) => [
            ...(index ? [":"] : []),
            ...(isPercentEncoded ? toPercentEncoded(half) : half),
          ]);
        return this.addFallback(`${label} basic`, { kind: "basic", parts });
      },
    };
  }

  private addFallback(name: string, fallback: Fallback): Part[] {
    const variable = this.claimVariable(name);
    this.fallbacks.set(variable, fallback);
    return [{ kind: "credential", variable, in: "header" }];
  }

  /** The tests are committed, and a config may not be. */
  private withoutSecret(written: string, name: string, setting: string, label: string): string {
    if (!NAMES_SECRET.test(name) || written === "" || listVariables(written).length > 0) {
      return written;
    }
    return getOrPut(this.secrets, JSON.stringify([setting, name, written]), () => {
      const variable = this.claimVariable(`${label} ${name}`);
      this.warn(
        `${setting}: "${name}" may be a secret, so the tests read it from the variable ${variable}.`,
      );
      return `\${env:${variable}}`;
    });
  }

  private claimVariable(name: string): string {
    return snakeCase(this.scope.claim(["api", ...splitIntoWords(name)])).toUpperCase();
  }
}
