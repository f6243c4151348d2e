import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { RunSettings } from "../../../config/run-settings.ts";
import type { HttpRequest } from "../../../http/encoder.ts";
import { headerIn } from "../../../http/headers.ts";
import { USER_AGENT } from "../../../model/product.ts";
import { isAboutCertificate } from "../../../network/describe-failure.ts";
import { isStillStarting, POLL_INTERVAL_MS } from "../../../network/starting-server.ts";
import { AnswerBatch } from "./answer-batch.ts";
import type { Reply } from "./http-call.ts";
import type { HttpClient } from "./http-client.ts";
import { isSafeMethod } from "./http-client.ts";
import { Pacer } from "./pacer.ts";

/** Without `--wait`, a server that has gone away gets this long to come back. */
const SHORTEST_PATIENCE_SECONDS = 0.6;

export interface DeliveryOptions {
  /** Takes the place of `maxResponseBytes`. */
  readonly maxBytes?: number;
  /** Once it is on the wire, a stop does not end it. */
  readonly mustFinish?: boolean;
  /** It is sent even after a stop. */
  readonly isCleanUp?: boolean;
  /** It must not arrive twice. */
  readonly isOnceOnly?: boolean;
}

export type Delivery = Reply & {
  readonly durationMs: number;
  /** Set where the whole server was away: since this request was under way, or from before. */
  readonly outage?: "under-way" | "later";
};

/** Sends at the pace that is allowed, and stops the run when there is no one to send to. */
export class Sender {
  /** Why the run was stopped. */
  stopped: string | undefined;
  hasServerDied = false;
  private readonly pacer: Pacer;
  private readonly batch = new AnswerBatch();
  private readonly stopping = new AbortController();
  /** While it is open, nothing is sent. It gives whether the server was away. */
  private inquiry: Promise<boolean> | undefined;
  /** A harmless request that the server itself has answered, and no gateway in its place. */
  private signOfLife: HttpRequest | undefined;
  private hasAnswered = false;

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
  async send(request: HttpRequest, options: DeliveryOptions): Promise<Delivery | undefined> {
    await this.pacer.waitForTurn(options.isCleanUp ? undefined : this.stopping.signal);
    if (this.inquiry !== undefined) {
      await this.inquiry;
    }
    if (this.hasServerDied || (this.stopped && !options.isCleanUp)) {
      return undefined;
    }
    const delivery = await this.deliver(request, options);
    const missedServer = delivery.kind === "unanswered" && !delivery.wasSent && delivery.outage;
    return missedServer && !this.hasServerDied ? this.deliver(request, options) : delivery;
  }

  /**
   * Asks until the server answers, for as long as `--wait` allows, and stops the run if it never
   * does.
   */
  async waitForServer(): Promise<void> {
    const seconds = this.settings.wait;
    const fault = seconds > 0 ? await this.poll(seconds, this.stopping.signal) : undefined;
    if (fault !== undefined) {
      const what = isAboutCertificate(fault)
        ? "cannot be reached"
        : `was not up within ${seconds} s`;
      this.stop(`${this.baseUrl} ${what}: ${fault}.`);
    }
  }

  async awaitReturn(seconds: number): Promise<boolean> {
    this.hasServerDied &&= (await this.poll(seconds)) !== undefined;
    return !this.hasServerDied;
  }

  stop(reason: string): void {
    this.stopped ??= reason;
    this.stopping.abort();
    this.client.abort();
  }

  close(): void {
    this.client.close();
  }

  private async deliver(request: HttpRequest, options: DeliveryOptions): Promise<Delivery> {
    const start = performance.now();
    const reply = await this.client.send(request, {
      maxBytes: options.maxBytes ?? this.settings.maxResponseBytes,
      mustFinish: Boolean(options.mustFinish || options.isCleanUp),
      isOnceOnly: options.isOnceOnly,
    });
    const durationMs = Math.round((performance.now() - start) * 10) / 10;
    const fault = describeAbsence(reply);
    if (fault === undefined) {
      this.noteAnswer(request, options);
      await this.batch.join();
      return { ...reply, durationMs };
    }
    const wasSent = reply.kind === "answered" || reply.wasSent;
    const wasAway = await this.inquire(fault, reply, options);
    return { ...reply, durationMs, ...(wasAway && { outage: wasSent ? "under-way" : "later" }) };
  }

  private noteAnswer(request: HttpRequest, { isOnceOnly }: DeliveryOptions): void {
    this.hasAnswered = true;

    if (isSafeMethod(request.method) && !isOnceOnly) {
      this.signOfLife ??= request;
    }
  }

  /** A harmless request tells a server that chokes on one case from one that is gone. */
  private async inquire(
    fault: string,
    reply: Reply,
    { isCleanUp }: DeliveryOptions,
  ): Promise<boolean> {
    if (this.hasServerDied || (this.stopped && !isCleanUp)) {
      return this.hasServerDied;
    }
    if (!this.hasAnswered && reply.kind === "unanswered" && !reply.wasSent) {
      this.stop(`${this.baseUrl} cannot be reached: ${fault}.`);
      return false;
    }
    this.inquiry ??= this.lookForServer(fault).finally(() => {
      this.inquiry = undefined;
    });
    return this.inquiry;
  }

  private async lookForServer(fault: string): Promise<boolean> {
    if (describeAbsence(await this.ping()) === undefined) {
      return false;
    }
    if ((await this.poll(Math.max(this.settings.wait, SHORTEST_PATIENCE_SECONDS))) !== undefined) {
      this.hasServerDied = this.hasAnswered;
      this.stop(
        `${this.baseUrl} ${this.hasAnswered ? "stopped answering" : "cannot be reached"}: ${fault}.`,
      );
    }
    return true;
  }

  /** Gives the last fault, unless the server answers in time. */
  private async poll(seconds: number, signal?: AbortSignal): Promise<string | undefined> {
    const deadline = performance.now() + seconds * 1000;
    while (!signal?.aborted) {
      const fault = describeAbsence(await this.ping(), true);
      if (fault === undefined || isAboutCertificate(fault) || performance.now() >= deadline) {
        return fault;
      }
      await sleep(POLL_INTERVAL_MS, undefined, { signal }).catch(() => {});
    }
    return undefined;
  }

  private ping(): Promise<Reply> {
    const request: HttpRequest = this.signOfLife ?? {
      method: "HEAD",
      url: `${this.baseUrl}/`,
      headers: [["User-Agent", USER_AGENT]],
      body: null,
    };
    return this.client.send(request, { maxBytes: 0, mustFinish: false });
  }
}

/** Why a reply does not show that the server is there. One that asks for a pause does show it. */
function describeAbsence(reply: Reply, isWaiting = false): string | undefined {
  if (reply.kind === "unanswered") {
    return reply.fault;
  }
  const { status, headers } = reply.response;
  const asksForPause =
    !isWaiting && status === 503 && headerIn(headers, "retry-after") !== undefined;
  return isStillStarting(status) && !asksForPause ? `it answers ${status}` : undefined;
}
