import type { HttpResponse, ReportedRequest } from "../report/run-report.ts";
import type { NotSent } from "./request-builder.ts";
import type { Delivery } from "./transport/sender.ts";

export type SendResult =
  | {
      readonly kind: "answered";
      request: ReportedRequest;
      response: HttpResponse;
      durationMs: number;
    }
  | {
      readonly kind: "unanswered";
      request: ReportedRequest;
      fault: string;
      wasSent: boolean;
      durationMs: number;
    }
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
  if (delivery === undefined) {
    return STOPPED;
  }
  if (delivery.kind === "answered") {
    return { ...delivery, request };
  }
  const { kind, fault, wasSent, durationMs } = delivery;
  return { kind, request, fault, wasSent, durationMs };
}
