import type { HttpRequest } from "../../http/encoder.ts";
import { isHeaderName } from "../../http/headers.ts";

/**
 * A saved suite or a credential may hold anything, and a line break would split the request in two.
 */
export function checkSendable({ method, url, headers }: HttpRequest, baseUrl: string): void {
  if (!isHeaderName(method)) {
    throw new Error("its method is not a word");
  }
  if (url[baseUrl.length] !== "/") {
    throw new Error("its path does not start with a slash");
  }
  if (!/^[!-~]+$/.test(url)) {
    throw new Error("its URL is not printable ASCII");
  }
  for (const [name, value] of headers) {
    if (!isHeaderName(name)) {
      throw new Error(`"${name}" is not a header name`);
    }
    if (/[^\t -~\xa0-\uffff]/.test(value)) {
      throw new Error(`its header ${name} has a control character`);
    }
    if (/^(content-length|transfer-encoding)$/i.test(name)) {
      throw new Error(`only the client may write ${name}`);
    }
  }
}
