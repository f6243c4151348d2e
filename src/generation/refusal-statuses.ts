import type { TestCase } from "../model/test-case.ts";
import { isParameter } from "../proof/element.ts";
import type { Evidence } from "../proof/ledger.ts";
import type { Operation } from "../spec/document.ts";

/** A wrong request, with what generation knows about it. */
export interface WrongRequest {
  readonly testCase: TestCase;
  readonly evidence: Evidence | undefined;
  readonly operation: Operation;
}

interface RefusalRow {
  readonly applies: (request: WrongRequest) => boolean;
  readonly statuses: readonly number[];
}

const TOO_LARGE = new Set(["maxLength", "maxItems", "maxProperties"]);

const findParameter = ({ evidence }: WrongRequest) =>
  isParameter(evidence?.element) ? evidence.element : undefined;

const breaks = ({ evidence }: WrongRequest, test: (keyword: string) => boolean): boolean =>
  evidence?.constraints.some(({ keyword }) => test(keyword)) ?? false;

const breaksHeader = (request: WrongRequest, name: RegExp): boolean => {
  const parameter = findParameter(request);
  return parameter?.in === "header" && name.test(parameter.name);
};

/**
 * For each kind of wrong input, the statuses that HTTP has for it, and those that common frameworks
 * give.
 */
const INPUT_REFUSALS: readonly RefusalRow[] = [
  { applies: () => true, statuses: [400, 422] },
  // A router finds no route, or another one that lacks the method.
  { applies: (request) => findParameter(request)?.in === "path", statuses: [404, 405] },
  // JAX-RS answers so for a query value that it cannot convert.
  {
    applies: (request) =>
      findParameter(request)?.in === "query" &&
      breaks(request, (keyword) => /^(type|format|enum)$/.test(keyword)),
    statuses: [404],
  },
  { applies: (request) => breaks(request, (keyword) => keyword === "mediaType"), statuses: [415] },
  {
    applies: ({ testCase, operation }) =>
      testCase.body === null && operation.requestBody?.required === true,
    statuses: [411, 415],
  },
  {
    applies: (request) => breaks(request, (keyword) => TOO_LARGE.has(keyword)),
    statuses: [413, 414, 431],
  },
  { applies: (request) => breaksHeader(request, /^if-/i), statuses: [412, 428] },
  { applies: (request) => breaksHeader(request, /^accept-|version/i), statuses: [406] },
  { applies: (request) => breaksHeader(request, /^range$/i), statuses: [416] },
];

/** A server may answer 404 to hide that a resource exists. */
const CREDENTIAL_REFUSALS = [401, 403, 404];

export function isAboutCredentials({
  testCase,
  evidence,
}: Pick<WrongRequest, "testCase" | "evidence">): boolean {
  if (evidence !== undefined) {
    return evidence.constraints[0]?.keyword === "security";
  }
  return testCase.expectedStatusCode === 401 || testCase.expectedStatusCode === 403;
}

/** The statuses that are a refusal of just this fault, the case's own first. */
export function listRefusalStatuses(request: WrongRequest): number[] {
  const own = request.testCase.expectedStatusCode;
  if (isAboutCredentials(request)) {
    return [...new Set([own, ...CREDENTIAL_REFUSALS])];
  }
  // A case that the user wrote may be about anything, such as a 404 or a 409.
  if (request.evidence === undefined && ![400, 415, 422].includes(own)) {
    return [own];
  }
  const rows = INPUT_REFUSALS.filter(({ applies }) => applies(request));
  return [...new Set([own, ...rows.flatMap(({ statuses }) => statuses)])];
}

/**
 * Whether the operation lists a 4xx status. It is a refusal too, but only where the valid request
 * is accepted.
 */
export function isListedRefusal(status: number, { statuses }: Operation): boolean {
  const isClientError = status >= 400 && status < 500;
  return (
    isClientError &&
    statuses.some((listed) => listed === String(status) || listed.toUpperCase() === "4XX")
  );
}
