import type { HttpResponse, ReportedRequest } from "./http-messages.ts";
import type { NotSent } from "./request-builder.ts";
import type { Delivery } from "./transport/sender.ts";

interface Sent extends Pick<Delivery, "durationMs" | "outage"> {
  readonly request: ReportedRequest;
}

export type SendResult =
  | (Sent & { readonly kind: "answered"; readonly response: HttpResponse })
  | (Sent & { readonly kind: "unanswered"; readonly fault: string; readonly wasSent: boolean })
  | NotSent;

export const STOPPED: NotSent = {
  kind: "not-sent",
  cause: "stopped",
  message: "The run was stopped before its turn.",
};

export function describeDelivery(
  delivery: Delivery | undefined,
  request: ReportedRequest,
): SendResult {
  return delivery === undefined ? STOPPED : { ...delivery, request };
}
