import type { Parameter } from "../spec/document.ts";
import type { Pair } from "./text.ts";

const WRITTEN_BY_CLIENT = /^(host|content-length|connection|transfer-encoding|cookie)$/i;
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

/** Whether a parameter is a header that HTTP clients write themselves, whatever a case says. */
export function isClientHeader(parameter: Parameter): boolean {
  return parameter.in === "header" && WRITTEN_BY_CLIENT.test(parameter.name);
}

export function isHeaderName(name: string): boolean {
  return TOKEN.test(name);
}

/** Clients and proxies refuse or change anything but printable ASCII, and trim spaces. */
export function isHeaderValue(text: string): boolean {
  return /^[\x20-\x7e]*$/.test(text) && text === text.trim();
}

/** The value of each header with this name, which is given in lower case. */
export function listHeaderValues(headers: readonly Pair[], wanted: string): string[] {
  return headers.filter(([name]) => name.toLowerCase() === wanted).map(([, value]) => value);
}

/** The value of the first header with this name, which is given in lower case. */
export function headerIn(headers: readonly Pair[], wanted: string): string | undefined {
  return headers.find(([name]) => name.toLowerCase() === wanted)?.[1];
}
