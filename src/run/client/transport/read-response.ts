import { Buffer } from "node:buffer";
import type { IncomingMessage } from "node:http";
import { headerIn } from "../../../http/headers.ts";
import type { Pair } from "../../../http/text.ts";
import type { HttpResponse } from "../../report/run-report.ts";
import { startCountdown } from "./countdown.ts";
import { type Body, decodeHeaderValue, decodeText, decompress } from "./decode-body.ts";

const STREAM_TYPE = /event-stream|x-mixed-replace|stream\+json|stream=watch|ndjson|jsonl|json-seq/i;
/** Long enough for the first events, which tell a reader what the stream is. */
const STREAM_WAIT_MS = 50;
/**
 * A body of unknown length may be a stream that does not say so. JSON and XML are worth more time,
 * as ids are in them.
 */
const DOCUMENT_WAIT_MS = 2000;
const OTHER_WAIT_MS = 250;
/** A decompressor may need a whole block before it gives anything. */
const LONGEST_COMPRESSED_BLOCK = 128 * 1024;

export interface ReadLimits {
  readonly maxBytes: number;
  /** Whether a slow body is worth the whole timeout, because it may tell what a write made. */
  readonly mustFinish: boolean;
}

/** The status stands whatever becomes of the body. */
export async function readResponse(
  message: IncomingMessage,
  limits: ReadLimits,
): Promise<HttpResponse> {
  const { maxBytes } = limits;
  const headers = readHeaders(message);
  const coding = headerIn(headers, "content-encoding");
  const mostToReceive = coding === undefined ? maxBytes : maxBytes + LONGEST_COMPRESSED_BLOCK;
  const received = await receiveBody(message, mostToReceive, choosePatience(headers, limits));
  const isPacked = coding !== undefined && received.bytes.length > 0;
  const unpacked = isPacked ? await decompress(received, coding, maxBytes) : received;
  const kept =
    unpacked.bytes.length > maxBytes
      ? { bytes: unpacked.bytes.subarray(0, maxBytes), isCut: true }
      : unpacked;
  const body = decodeText(kept, headerIn(headers, "content-type") ?? "");
  return { status: message.statusCode ?? 0, headers, body, truncated: kept.isCut };
}

export function readHeaders({ rawHeaders }: IncomingMessage): Pair[] {
  const headers: Pair[] = [];
  for (let index = 0; index < rawHeaders.length; index += 2) {
    headers.push([rawHeaders[index] ?? "", decodeHeaderValue(rawHeaders[index + 1] ?? "")]);
  }
  return headers;
}

/**
 * How many milliseconds to wait for the end of a body. Nothing means that only the timeout ends it.
 */
function choosePatience(headers: readonly Pair[], { mustFinish }: ReadLimits): number | undefined {
  if (headerIn(headers, "content-length") !== undefined) {
    return undefined;
  }
  const contentType = headerIn(headers, "content-type") ?? "";
  if (STREAM_TYPE.test(contentType)) {
    return STREAM_WAIT_MS;
  }
  if (mustFinish) {
    return undefined;
  }
  return /json|xml/i.test(contentType) ? DOCUMENT_WAIT_MS : OTHER_WAIT_MS;
}

function receiveBody(
  message: IncomingMessage,
  maxBytes: number,
  patienceMs: number | undefined,
): Promise<Body> {
  const chunks: Buffer[] = [];
  let size = 0;
  return new Promise((resolve) => {
    const finish = (isCut: boolean): void => {
      cancelWait?.();
      resolve({ bytes: Buffer.concat(chunks.splice(0)), isCut });
    };
    const cut = (): void => {
      finish(true);
      message.destroy();
    };
    const cancelWait = patienceMs === undefined ? undefined : startCountdown(patienceMs, cut);
    message.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      size += chunk.length;
      if (size > maxBytes) {
        cut();
      }
    });
    message.on("end", () => finish(false));
    message.on("error", () => finish(!message.complete));
    message.on("close", () => finish(!message.complete));
  });
}
