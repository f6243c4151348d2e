import { setMaxListeners } from "node:events";
import type { RunSettings } from "../../config/run-settings.ts";
import type { HttpRequest } from "../../http/encoder.ts";
import { headerIn } from "../../http/headers.ts";
import type { HttpResponse } from "../run-report.ts";
import type { Answer, Fault } from "./connection.ts";
import { HttpClient } from "./http-client.ts";
import { Pacer } from "./pacer.ts";

const MOST_RETRIES = 4;
const LONGEST_PAUSE_SECONDS = 120;
const MOST_THROTTLED_IN_A_ROW = 10;

export interface DeliveryOptions {
  /** Takes the place of `maxResponseBytes`. */
  readonly maxBytes?: number;
  /** Once it is on the wire, a stop does not end it. */
  readonly mustFinish?: boolean;
  /** It is sent even after a stop. */
  readonly isCleanUp?: boolean;
}

interface Delivery {
  readonly answer: Answer;
  readonly durationMs: number;
}

/** Sends at a pace that the server can take, and stops the run when there is no one to send to. */
export class Sender {
  /** Why the run was stopped. */
  stopped: string | undefined;
  private readonly client: HttpClient;
  private readonly pacer: Pacer;
  private readonly stopping = new AbortController();
  private probe: Promise<void> | undefined;
  private hasAnswered = false;
  private throttledInARow = 0;

  constructor(
    private readonly baseUrl: string,
    settings: RunSettings,
  ) {
    this.client = new HttpClient(new URL(baseUrl), settings);
    this.pacer = new Pacer(settings.rateLimit, this.stopping.signal);
    setMaxListeners(settings.concurrency + 1, this.stopping.signal);
  }

  /** Gives nothing if the run was stopped before the request could go. */
  async send(request: HttpRequest, expects429: boolean, options: DeliveryOptions): Promise<Delivery | undefined> {
    for (let retries = 0; ; retries++) {
      await this.pacer.turn();
      if (this.stopped && !options.isCleanUp) return undefined;
      const start = performance.now();
      const answer = await this.client.send(request, options.maxBytes, options.mustFinish || options.isCleanUp);
      const delivery = { answer, durationMs: Math.round((performance.now() - start) * 10) / 10 };
      if ("fault" in answer) await this.checkOnServer(answer);
      else this.hasAnswered = true;
      if ("fault" in answer || answer.status !== 429 || expects429) this.throttledInARow = 0;
      else if (this.backOff(answer, retries)) continue;
      return delivery;
    }
  }

  stop(reason: string): void {
    this.stopped ??= reason;
    this.stopping.abort();
    this.client.abort();
  }

  close(): void {
    this.client.close();
  }

  /** Whether to try again. */
  private backOff(response: HttpResponse, retries: number): boolean {
    const seconds = retryAfter(response) ?? 2 ** retries / 2;
    if (seconds > LONGEST_PAUSE_SECONDS) this.stop(`The server asks for a pause of ${Math.ceil(seconds)} s.`);
    else if (retries < MOST_RETRIES) this.pacer.pause(seconds);
    else if (++this.throttledInARow >= MOST_THROTTLED_IN_A_ROW) this.stop("The server answers only 429.");
    return retries < MOST_RETRIES && !this.stopped;
  }

  /** A harmless request tells a server that chokes on one case from one that is gone. */
  private async checkOnServer({ fault, kind }: Fault): Promise<void> {
    const giveUp = (): void =>
      this.stop(`${this.baseUrl} ${this.hasAnswered ? "stopped answering" : "cannot be reached"}: ${fault}.`);
    if (this.stopped || (kind === "connect" && !this.hasAnswered)) return giveUp();
    this.probe ??= this.client
      .send({ method: "HEAD", url: `${this.baseUrl}/`, headers: [], body: null })
      .then((answer) => {
        this.probe = undefined;
        if ("fault" in answer) giveUp();
      });
    await this.probe;
  }
}

/** In seconds. The header holds either those or a date. */
function retryAfter({ headers }: HttpResponse): number | undefined {
  const text = headerIn(headers, "retry-after") ?? "";
  const seconds = /^\d+(\.\d+)?$/.test(text) ? Number(text) : (Date.parse(text) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}
