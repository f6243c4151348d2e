import { sameValue } from "../../../data/values.ts";
import type { GeneratedSuite } from "../../../generation/generated-suite.ts";
import type { TestCase, TestSuite } from "../../../model/test-case.ts";
import { isSurelyValid } from "../../../providers/whole-case.ts";
import type { ApiDocument } from "../../../spec/document.ts";
import { findSatisfiedEntry } from "./satisfied-security.ts";

const REQUEST_FIELDS = [
  "queryParams",
  "pathParams",
  "headers",
  "cookie",
  "body",
  "requestBodyMediaType",
] as const;
/** With another status, such as 404 or 409, a user means the request to be valid. */
const INPUT_REFUSALS = [400, 415, 422];
const CREDENTIAL_REFUSALS = [401, 403];

type MethodAndPath = Pick<TestSuite, "method" | "path">;

export function isSameRoute(a: MethodAndPath, b: MethodAndPath): boolean {
  return a.method === b.method && a.path === b.path;
}

/** A case that stays in a file, and the case of the same name that is generated now. */
export interface KeptCase {
  readonly kept: TestCase;
  readonly savedSuite: MethodAndPath;
  readonly fresh: TestCase;
}

export interface OutdatedContext {
  readonly generated: GeneratedSuite;
  readonly document: ApiDocument;
  readonly validSecurityValues: Readonly<Record<string, string>>;
}

/** Says why a kept case is at odds with the document, if that is certain. */
export function whyOutdated(
  { kept, savedSuite, fresh }: KeptCase,
  context: OutdatedContext,
): string | undefined {
  const { operation, evidenceOf } = context.generated;
  if (isSameRoute(kept, savedSuite) && !isSameRoute(kept, operation)) {
    return `is for ${kept.method} ${kept.path}, but the operation is now ${operation.method} ${operation.path}`;
  }
  if (REQUEST_FIELDS.every((field) => sameValue(kept[field], fresh[field]))) {
    return undefined;
  }

  const { element, constraints = [] } = evidenceOf(fresh) ?? {};
  if (constraints.some(({ keyword }) => keyword === "security")) {
    return whyCredentialsPass(kept, context);
  }
  // A custom rule that names no keyword tests what no schema says.
  if (element === undefined || constraints.length === 0) {
    return undefined;
  }

  const status = kept.expectedStatusCode;
  const expectsRefusal =
    status >= 400 && (status === fresh.expectedStatusCode || INPUT_REFUSALS.includes(status));
  if (!expectsRefusal || !isSurelyValid(kept, operation, context.document)) {
    return undefined;
  }
  return `expects ${status}, but the document allows its request`;
}

function whyCredentialsPass(
  kept: TestCase,
  { generated, validSecurityValues }: OutdatedContext,
): string | undefined {
  if (!CREDENTIAL_REFUSALS.includes(kept.expectedStatusCode)) {
    return undefined;
  }
  const entry = findSatisfiedEntry(kept, generated.operation, validSecurityValues);
  if (entry === undefined) {
    return undefined;
  }
  const schemes = entry.map(({ id }) => id).join(" and ");
  return `expects ${kept.expectedStatusCode}, but its credentials satisfy the security entry ${schemes}`;
}
