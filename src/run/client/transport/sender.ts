import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { RunSettings } from "../../../config/run-settings.ts";
import type { HttpRequest } from "../../../http/encoder.ts";
import { headerIn } from "../../../http/headers.ts";
import { USER_AGENT } from "../../../model/product.ts";
import { isAboutCertificate } from "../../../network/describe-failure.ts";
import { isStillStarting, POLL_INTERVAL_MS } from "../../../network/starting-server.ts";
import type { HttpResponse } from "../../report/run-report.ts";
import { AnswerBatch } from "./answer-batch.ts";
import type { NoAnswer, Reply } from "./http-call.ts";
import type { HttpClient } from "./http-client.ts";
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

interface RepeatOptions {
  /** A 429 is then its answer, and no reason to try again. */
  readonly expects429?: boolean;
  /** It must not arrive twice, even where the server has refused it. */
  readonly isOnceOnly?: boolean;
}

export type Delivery = Reply & { readonly durationMs: number };

/** Sends at a pace that the server can take, and stops the run when there is no one to send to. */
export class Sender {
  /** Why the run was stopped. */
  stopped: string | undefined;
  private readonly pacer: Pacer;
  private readonly batch = new AnswerBatch();
  private readonly stopping = new AbortController();
  private probing: Promise<Reply> | undefined;
  private hasAnswered = false;
  private throttledInARow = 0;

  constructor(
    private readonly baseUrl: string,
    private readonly client: HttpClient,
    private readonly settings: RunSettings,
  ) {
    this.pacer = new Pacer(settings.rateLimit);
    // Every request that waits for its turn listens, and there is no fixed number of those.
    setMaxListeners(Number.MAX_SAFE_INTEGER, this.stopping.signal);
  }

  /** Gives nothing if the run was stopped before the request could go. */
  async send(
    request: HttpRequest,
    options: DeliveryOptions & RepeatOptions,
  ): Promise<Delivery | undefined> {
    const { isCleanUp = false, isOnceOnly = false } = options;
    for (let retries = 0; ; retries++) {
      await this.pacer.waitForTurn(isCleanUp ? undefined : this.stopping.signal);
      if (this.stopped && !isCleanUp) {
        return undefined;
      }
      const delivery = await this.deliver(request, options);
      const isThrottled =
        delivery.kind === "answered" && delivery.response.status === 429 && !options.expects429;
      if (!isThrottled) {
        this.throttledInARow = 0;
      }
      if (!isThrottled || !this.backOff(delivery.response, retries) || isOnceOnly) {
        return delivery;
      }
    }
  }

  /**
   * Asks until the server answers, for as long as `--wait` allows, and stops the run if it never
   * does.
   */
  async waitForServer(): Promise<void> {
    const seconds = this.settings.wait;
    const deadline = performance.now() + seconds * 1000;
    while (seconds > 0 && !this.stopped) {
      const reply = await this.ping();
      if (reply.kind === "answered" && !isStillStarting(reply.response.status)) {
        return;
      }
      const fault = reply.kind === "answered" ? `it answers ${reply.response.status}` : reply.fault;
      if (isAboutCertificate(fault)) {
        this.stop(`${this.baseUrl} cannot be reached: ${fault}.`);
      }
      if (performance.now() >= deadline) {
        this.stop(`${this.baseUrl} was not up within ${seconds} s: ${fault}.`);
      }
      await sleep(POLL_INTERVAL_MS, undefined, { signal: this.stopping.signal }).catch(() => {});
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

  private async deliver(
    request: HttpRequest,
    options: DeliveryOptions & RepeatOptions,
  ): Promise<Delivery> {
    const start = performance.now();
    const reply = await this.client.send(request, {
      maxBytes: options.maxBytes ?? this.settings.maxResponseBytes,
      mustFinish: Boolean(options.mustFinish || options.isCleanUp),
      isOnceOnly: options.isOnceOnly,
    });
    const durationMs = Math.round((performance.now() - start) * 10) / 10;
    if (reply.kind === "answered") {
      this.hasAnswered = true;
      await this.batch.join();
    } else {
      await this.checkOnServer(reply);
    }
    return { ...reply, durationMs };
  }

  /** Holds the requests back, and tells whether this one is worth another try. */
  private backOff(response: HttpResponse, retries: number): boolean {
    const seconds = readRetryAfter(response) ?? 2 ** retries / 2;
    if (seconds > LONGEST_PAUSE_SECONDS) {
      this.stop(`The server asks for a pause of ${Math.ceil(seconds)} s.`);
      return false;
    }
    if (retries < MOST_RETRIES) {
      this.pacer.pause(seconds);
    } else if (++this.throttledInARow >= MOST_THROTTLED_IN_A_ROW) {
      this.stop("The server answers only 429.");
    }
    return retries < MOST_RETRIES;
  }

  /** A harmless request tells a server that chokes on one case from one that is gone. */
  private async checkOnServer({ fault, wasSent }: NoAnswer): Promise<void> {
    if (this.stopped) {
      return;
    }
    const wasEverThere = wasSent || this.hasAnswered;
    if (wasEverThere && (await this.ping()).kind === "answered") {
      return;
    }
    this.stop(
      `${this.baseUrl} ${this.hasAnswered ? "stopped answering" : "cannot be reached"}: ${fault}.`,
    );
  }

  private ping(): Promise<Reply> {
    const request: HttpRequest = {
      method: "HEAD",
      url: `${this.baseUrl}/`,
      headers: [["User-Agent", USER_AGENT]],
      body: null,
    };
    this.probing ??= this.client.send(request, { maxBytes: 0, mustFinish: false }).finally(() => {
      this.probing = undefined;
    });
    return this.probing;
  }
}

/** In seconds. The header holds either those or a date. */
function readRetryAfter({ headers }: HttpResponse): number | undefined {
  const text = headerIn(headers, "retry-after") ?? "";
  const seconds = /^\d+(\.\d+)?$/.test(text)
    ? Number(text)
    : (Date.parse(text) - Date.now()) / 1000;
  return Number.isNaN(seconds) ? undefined : Math.max(0, seconds);
}
