import { getOrPut } from "../../../data/collections.ts";
import type { HttpRequest } from "../../../http/encoder.ts";
import type { Operation } from "../../../spec/document.ts";
import type { BuiltRequest } from "../request-builder.ts";
import { isSafeMethod } from "../transport/http-client.ts";
import type { Delivery } from "../transport/sender.ts";

type Sending = Promise<Delivery | undefined>;

const readStatus = (delivery: Delivery | undefined): number | undefined =>
  delivery?.kind === "answered" ? delivery.response.status : undefined;

/**
 * How servers turn away a session that has ended: a plain refusal, or the way to their login page.
 */
const isTurnedAway = (status: number): boolean => [401, 403, 302, 303].includes(status);

/** Tells a token that has run out from a request that is refused whatever its token. */
export class ExpiryWatch {
  private readonly taken = new Set<string>();
  private readonly underWay = new Map<string, Set<Sending>>();
  /**
   * For each token, a harmless request that it got through with, and that can be sent again to try
   * it.
   */
  private readonly probes = new Map<string, HttpRequest>();
  /** They have answered 401 to a new token too, so their 401 says nothing about a token. */
  private readonly alwaysRefusing = new Set<Operation>();

  constructor(private readonly send: (request: HttpRequest, isCleanUp: boolean) => Sending) {}

  /** Learns from the answer which tokens the server takes. */
  watch({ real, renewable }: BuiltRequest, operation: Operation, sending: Sending): Sending {
    if (renewable.length === 0) {
      return sending;
    }
    const watched: Sending = sending.then((delivery) => {
      for (const token of renewable) {
        this.underWay.get(token)?.delete(watched);
        this.note(token, real, readStatus(delivery), operation);
      }
      return delivery;
    });
    for (const token of renewable) {
      getOrPut(this.underWay, token, () => new Set<Sending>()).add(watched);
    }
    return watched;
  }

  /** The tokens to get anew before the request is sent again; none where its answer stands. */
  async findExpired(
    { real, renewable }: BuiltRequest,
    status: number,
    context: {
      readonly operation: Operation;
      readonly isRetry: boolean;
      readonly isCleanUp: boolean;
    },
  ): Promise<string[]> {
    // A redirect may also follow a write that succeeded.
    const wasRefused = status >= 400 || isSafeMethod(real.method);
    if (renewable.length === 0 || !isTurnedAway(status) || !wasRefused) {
      return [];
    }
    const unproven = renewable.filter((token) => !this.taken.has(token));
    await Promise.all(unproven.flatMap((token) => [...(this.underWay.get(token) ?? [])]));
    const taken = renewable.filter((token) => this.taken.has(token));
    if (status === 401 && !context.isRetry && !this.alwaysRefusing.has(context.operation)) {
      return taken;
    }

    const probe = taken
      .map((token) => this.probes.get(token))
      .find((request) => request !== undefined);
    if (probe && readStatus(await this.send(probe, context.isCleanUp)) === status) {
      return taken;
    }
    if (status === 401) {
      this.alwaysRefusing.add(context.operation);
    }
    return [];
  }

  private note(
    token: string,
    request: HttpRequest,
    status: number | undefined,
    operation: Operation,
  ): void {
    if (status === undefined || status === 401) {
      return;
    }
    this.taken.add(token);
    if (!isSafeMethod(request.method) || isTurnedAway(status) || status === 307 || status === 308) {
      return;
    }
    // An operation that is open to all would answer whatever had become of the token.
    const isTelling =
      operation.security.length > 0 && operation.security.every((entry) => entry.length > 0);
    if ((isTelling && status < 300) || !this.probes.has(token)) {
      this.probes.set(token, request);
    }
  }
}
