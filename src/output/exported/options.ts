import * as v from "valibot";
import { about, flag, map, nonEmptyText, text } from "../../config/fields.ts";
import { isHeaderName, isHeaderValue } from "../../http/headers.ts";
import type { ExtraHeaders } from "./identity/extra-headers.ts";

const headers = v.pipe(
  map(v.pipe(text, v.check(isHeaderValue, "printable ASCII"))),
  v.check((given) => Object.keys(given).every(isHeaderName), "a map by header names"),
  v.check(
    (given) =>
      !Object.keys(given).some((name) => /^(content-(type|length)|transfer-encoding)$/i.test(name)),
    "a map without the headers of a body, since each case has its own",
  ),
);

/** The options that test code and Postman collections share. */
export const exportOptions = {
  setUp: about(
    "Tests make or find the resources that they need, and remove them afterwards.",
    v.optional(flag, false),
  ),
  strictStatus: about("A test passes only on its one expected status.", v.optional(flag, true)),
  strictSetUp: about(
    "A test fails, and is not skipped, if what it needs cannot be made or found.",
    v.optional(flag, false),
  ),
  findings: about(
    "The JSON report of a run. One test for each of its findings takes the place of the suites.",
    v.optional(nonEmptyText),
  ),
  headers: about(
    "Headers for each request; ${env:NAME} is read when the tests run.",
    v.optional(headers, {}),
  ),
};

export interface ExportOptions {
  readonly setUp: boolean;
  readonly strictStatus: boolean;
  readonly strictSetUp: boolean;
  readonly findings?: string;
  readonly headers: ExtraHeaders;
  readonly compact?: boolean;
  /** A user's template has shared files of its own, which neither log in nor compare. */
  readonly customTemplateDir?: string;
}
