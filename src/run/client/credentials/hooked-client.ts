import type { HttpRequest } from "../../../http/encoder.ts";
import { describeError } from "../../../model/errors.ts";
import type { Reply } from "../transport/http-call.ts";
import { type CallOptions, HttpClient } from "../transport/http-client.ts";
import type { Finish } from "./hook-chain.ts";

/** It keeps its hooks however often it is sent, since a signature may hold the time or a nonce. */
export interface OutgoingRequest extends HttpRequest {
  readonly finish?: Finish;
}

/** Applies a request's hooks once all waiting is over. */
export class HookedClient extends HttpClient {
  onHookFailure: (reason: string) => void = () => {};

  override send(request: OutgoingRequest, options: CallOptions): Promise<Reply> {
    if (request.finish === undefined) {
      return super.send(request, options);
    }
    return request.finish(request).then(
      (finished) => super.send(finished, options),
      (thrown): Reply => {
        this.onHookFailure(describeError(thrown).replace(/\.?$/, "."));
        return {
          kind: "unanswered",
          fault: "a request hook failed",
          wasSent: false,
          wasStale: false,
        };
      },
    );
  }
}
