import { injectable } from "tsyringe";
import * as v from "valibot";
import { nonEmptyText, section } from "../config/fields.ts";
import { parseOptions } from "../config/parse-options.ts";
import { percentDecode, valueUnder } from "../data/pointer.ts";
import type { GeneratedSuite } from "../generation/generated-suite.ts";
import type { HttpRequest } from "../http/encoder.ts";
import { headerIn } from "../http/headers.ts";
import { percentEncode } from "../http/text.ts";
import { NAME, VERSION } from "../model/product.ts";
import type { TestCase } from "../model/test-case.ts";
import type { Operation } from "../spec/document.ts";
import type { ArtifactContext, ArtifactGenerator } from "./artifact-generator.ts";
import { keepSavedOperations, type SavedEntries } from "./saved-operations.ts";

const ORIGIN = /^[a-z][a-z\d+.-]*:\/\/[^/]*/i;
const UNFIT_FOR_PATH = /[^\w.~!$&'()*+,;=:@/%?-]+|%(?![\da-f]{2})/gi;

const HAR_ENTRIES: SavedEntries = {
  list: ["log", "entries"],
  readRoute: (entry) =>
    `${valueUnder(entry, ["request", "method"])} ${valueUnder(entry, ["_path"])}`,
};

export const harOptions = section({
  outputFileName: v.optional(nonEmptyText, "test-suites.har"),
  baseUrl: v.optional(v.pipe(nonEmptyText, v.url("a URL such as http://localhost:8080"))),
});

/** Writes the exact requests as HAR 1.2, one entry a line. */
@injectable()
export class HarGenerator implements ArtifactGenerator {
  readonly id = "har";

  generate(suites: Iterable<GeneratedSuite>, context: ArtifactContext): void {
    const { options, files } = context;
    const { outputFileName, baseUrl } = parseOptions(harOptions, options, "Generator options");
    keepSavedOperations(outputFileName, HAR_ENTRIES, context);
    files.write(outputFileName, printHar(suites, baseUrl));
  }
}

/** Gives the nearest server, on localhost where that is relative, absent or has no usable host. */
function findBaseUrl({ serverUrl = "" }: Operation): string {
  const url = serverUrl.trim().replace(/^\/\//, "http://");
  const origin = ORIGIN.exec(url)?.[0] ?? "";
  if (URL.canParse(origin)) {
    return url;
  }
  return `http://localhost/${url.slice(origin.length).replace(/^\.?\/?/, "")}`;
}

/**
 * Encodes what a URL cannot hold, such as a space, and leaves the escapes that it has as they are.
 */
function escapeBaseUrl(url: string): string {
  const origin = ORIGIN.exec(url)?.[0] ?? "";
  const asciiOrigin =
    /[^!-~]/.test(origin) && URL.canParse(origin) ? new URL(origin).origin : origin;
  return asciiOrigin + url.slice(origin.length).replace(UNFIT_FOR_PATH, percentEncode);
}

function* printHar(
  suites: Iterable<GeneratedSuite>,
  baseUrl: string | undefined,
): Iterable<string> {
  yield `{"log":{"version":"1.2","creator":${JSON.stringify({ name: NAME, version: VERSION })},"entries":[`;
  let separator = "\n";
  for (const { suite, operation, encode } of suites) {
    const base = escapeBaseUrl(baseUrl ?? findBaseUrl(operation));
    for (const testCase of suite.testCases) {
      yield separator + JSON.stringify(buildEntry(testCase, encode(testCase, base)));
      separator = ",\n";
    }
  }
  yield "\n]}}\n";
}

function splitPairs(
  text: string | undefined,
  separator: string,
): { name: string; value: string }[] {
  return (text ? text.split(separator) : []).map((pair) => {
    const [name = "", value = ""] = pair.split(/=(.*)/s, 2).map(percentDecode);
    return { name, value };
  });
}

function buildEntry(testCase: TestCase, { method, url, headers, body }: HttpRequest): object {
  const message = { httpVersion: "HTTP/1.1", headersSize: -1 };
  return {
    comment: testCase.name,
    _path: testCase.path,
    _rule: testCase.rule,
    // The format asks for a time, and the same input has to give the same bytes.
    startedDateTime: "1970-01-01T00:00:00.000Z",
    time: 0,
    request: {
      method,
      url,
      ...message,
      headers: headers.map(([name, value]) => ({ name, value })),
      cookies: splitPairs(headerIn(headers, "cookie"), "; "),
      queryString: splitPairs(url.split(/\?(.*)/s)[1], "&"),
      postData:
        body === null ? undefined : { mimeType: headerIn(headers, "content-type"), text: body },
      bodySize: body === null ? 0 : Buffer.byteLength(body),
    },
    response: {
      status: testCase.expectedStatusCode,
      statusText: "",
      ...message,
      headers: [],
      cookies: [],
      content: { size: 0, mimeType: testCase.responseBodyMediaType ?? "" },
      redirectURL: "",
      bodySize: -1,
    },
    cache: {},
    timings: { send: 0, wait: 0, receive: 0 },
  };
}
