import { getOrPut } from "../../../data/collections.ts";
import { type Carrier, groupByCarrier } from "../../../http/credentials.ts";
import {
  type Forgery,
  listMadeUpForgeries,
  MADE_UP_LOGIN,
} from "../../../http/forged-credentials.ts";
import { parameterKey } from "../../../spec/read-parameters.ts";
import type { CaseSearch, CredentialFinder } from "./credential-finder.ts";
import { readBasicLogin, splitPrefix } from "./credential-parts.ts";
import { forge } from "./forge.ts";
import { type Masked, type Secrets, unmasked } from "./secrets.ts";

/** A forgery as generation wrote it into a case, with no knowledge of the real credential. */
export interface MadeUpForgery {
  readonly forgery: Forgery;
  readonly carrier: Carrier;
  readonly value: string;
}

const LABELS: Readonly<Record<Forgery, string>> = {
  "wrong-password": "wrong password in",
  "wrong-secret": "forged",
  "unsigned-token": "unsigned",
};

/**
 * Replaces a made-up forgery by one that is derived from the real credential, and so is a secret
 * too.
 */
export class Forger {
  /** Each real credential is forged once in each way, so that there are few secrets to look for. */
  private readonly forgeries = new Map<string, string | undefined>();

  constructor(
    private readonly finder: CredentialFinder,
    private readonly secrets: Secrets,
  ) {}

  /** The made-up value stays where there is no real credential to start from. */
  async derive(madeUp: MadeUpForgery, search: CaseSearch): Promise<Masked> {
    const { forgery, carrier } = madeUp;
    if (forgery === "wrong-password" && !search.mayTryRealUser) {
      return unmasked(madeUp.value);
    }
    for await (const real of this.findRealCredentials(madeUp, search)) {
      const forged = getOrPut(this.forgeries, `${forgery} ${real}`, () => forge(real, forgery));
      if (forged !== undefined) {
        return this.secrets.mask(forged, `${LABELS[forgery]} ${carrier.name}`);
      }
      // Some documents call Basic an API key. Basic is then the form to forge.
      const isKey = forgery === "wrong-secret" && splitPrefix(madeUp.value).prefix === "";
      if (isKey && readBasicLogin(real) !== undefined) {
        return unmasked(MADE_UP_LOGIN);
      }
    }
    return unmasked(madeUp.value);
  }

  /** The real credentials of those schemes for which generation would have made this forgery up. */
  private async *findRealCredentials(
    madeUp: MadeUpForgery,
    search: CaseSearch,
  ): AsyncIterable<string> {
    const groups = search.operation.security
      .flatMap(groupByCarrier)
      .filter((group) => parameterKey(group.carrier) === parameterKey(madeUp.carrier))
      .filter((group) => listMadeUpForgeries(group).get(madeUp.forgery) === madeUp.value);
    for (const group of groups) {
      const lookup = await this.finder.find({ ...group, withheldScopes: [] }, search);
      if (lookup.kind === "found") {
        yield lookup.credential.value;
      }
    }
  }
}
