import type { HttpRequest } from "../../http/encoder.ts";

/** A request as it was sent, but with `${NAME}` in the place of each secret. */
export interface ReportedRequest extends HttpRequest {
  /** The names that stand for secrets in the URL and the headers. */
  readonly secrets: readonly string[];
}

/** A server's answer. */
export interface HttpResponse {
  readonly status: number;
  readonly headers: readonly (readonly [name: string, value: string])[];
  /** Read as UTF-8. */
  readonly body: string;
  /** Whether the body is only the start of what the server had to send. */
  readonly truncated: boolean;
}
