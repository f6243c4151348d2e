/**
 * The share of a token's life after which a new one is fetched, so that none runs out on its way.
 */
const SHARE_OF_LIFE = 0.8;

export interface Renewable {
  readonly value?: string;
  /** On the clock of `performance.now()`. */
  readonly renewAt: number;
}

/** A life that is unknown, or makes no sense, is endless: the server's refusal will tell. */
export function scheduleRenewal(askedAt: number, lifeInSeconds: unknown): number {
  const seconds = Number(lifeInSeconds);
  return seconds > 0 ? askedAt + seconds * 1000 * SHARE_OF_LIFE : Number.POSITIVE_INFINITY;
}

/** Keeps one token, and fetches the next only once, however many requests find it old. */
export class TokenCache<Token extends Renewable> {
  private latest: Promise<Token> | undefined;

  constructor(private readonly fetchToken: () => Promise<Token>) {}

  async get(expired: readonly string[]): Promise<Token> {
    const kept = this.latest;
    const token = await kept;
    if (token && performance.now() < token.renewAt && !expired.includes(token.value ?? "")) {
      return token;
    }
    // Another request may have started the renewal while this one waited.
    if (this.latest === undefined || this.latest === kept) {
      this.latest = this.fetchToken();
    }
    return this.latest;
  }
}
