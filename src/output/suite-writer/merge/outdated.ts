import { sameValue } from "../../../data/values.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { TestCase, TestSuite } from "../../../model/test-case.ts";
import { isSurelyValid } from "../../../providers/whole-case.ts";
import type { ApiDocument } from "../../../spec/document.ts";

const REQUEST = ["queryParams", "pathParams", "headers", "cookie", "body", "requestBodyMediaType"] as const;
/** With another status, such as 404 or 409, a user means the request to be valid. */
const REFUSALS = [400, 415, 422];

type Route = Pick<TestSuite, "method" | "path">;

export const sameRoute = (a: Route, b: Route): boolean => a.method === b.method && a.path === b.path;

/** A case that stays in a file, beside the one of its name that is generated now. */
export interface KeptCase {
  readonly kept: TestCase;
  readonly savedSuite: Route;
  readonly fresh: TestCase;
}

/** Why a kept case is at odds with the document, if that is sure. */
export function whyOutdated(
  { kept, savedSuite, fresh }: KeptCase,
  { operation, evidenceOf }: GeneratedSuite,
  document: ApiDocument,
): string | undefined {
  if (sameRoute(kept, savedSuite) && !sameRoute(kept, operation)) {
    return `is for ${kept.method} ${kept.path}, but the operation is now ${operation.method} ${operation.path}`;
  }
  const status = kept.expectedStatusCode;
  const expectsRefusal = status >= 400 && (status === fresh.expectedStatusCode || REFUSALS.includes(status));
  // Cases about credentials, and those of custom rules, test what no schema says.
  const { element, constraints = [] } = evidenceOf(fresh) ?? {};
  if (!expectsRefusal || element === undefined || constraints.length === 0) return undefined;
  if (REQUEST.every((field) => sameValue(kept[field], fresh[field]))) return undefined;
  return isSurelyValid(kept, operation, document)
    ? `expects ${status}, but the document allows its request`
    : undefined;
}
