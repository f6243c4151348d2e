import { pointerSteps, valueUnder } from "../data/pointer.ts";
import { own, sameValue } from "../data/values.ts";
import { meaningsOf } from "../example-value/written-values.ts";
import { groupsOf, withCredentials } from "../http/credentials.ts";
import { isClientHeader, isHeaderName } from "../http/headers.ts";
import { type TestCase, VALID_CASE_NAME } from "../model/test-case.ts";
import { type Element, labelOf } from "../proof/element.ts";
import { withBody, withParameter } from "../providers/changes.ts";
import { whyExempt } from "../providers/exemption.ts";
import { validCredential } from "../rules/auth/auth-case.ts";
import { givenValue, givenValues } from "../search/given-values.ts";
import type { OperationContext } from "../search/operation-context.ts";
import type { Operation } from "../spec/document.ts";
import { allowsNoFields } from "../spec/empty-schema.ts";
import { rankMediaTypes } from "../spec/media-types.ts";
import { slotOf } from "../spec/read-parameters.ts";
import { bodyValue, parameterValue } from "./baseline-values.ts";

export interface Baseline {
  readonly validCase: TestCase;
  /** The required elements that have no valid value. With any, the baseline is not a valid request. */
  readonly unsound: readonly Element[];
}

export function emptyCase({ method, path, statuses }: Pick<Operation, "method" | "path" | "statuses">): TestCase {
  return {
    name: VALID_CASE_NAME,
    method,
    path,
    queryParams: {},
    pathParams: {},
    headers: [],
    cookie: [],
    securityValues: { queryParams: {}, headers: [], cookie: [], other: {} },
    body: null,
    requestBodyMediaType: null,
    expectedBody: null,
    responseBodyMediaType: null,
    needToComplete: true,
    expectedStatusCode: Number(statuses.filter((status) => /^2\d\d$/.test(status)).sort()[0] ?? 200),
    rule: null,
  };
}

/** The request that a correct server accepts: the required parameters, the body, and the first entry's credentials. */
export function buildBaseline(context: OperationContext): Baseline {
  const { operation, settings, warn } = context;
  const given = givenValues(settings, operation);
  const unsound: Element[] = [];
  let validCase = emptyCase(operation);
  const lack = (element: Element): void => {
    const effect = element.required ? "so only its own cases are made" : "so it is left out of the valid request";
    warn(
      `${operation.name}: no valid value was found for the ${labelOf(element)}, ${effect}. Give one in validValues.`,
      element.pointer,
    );
    if (element.required) unsound.push(element);
  };
  const checkTaken = (key: string, wanted: unknown, value: unknown, element: Element): void => {
    if (meaningsOf(wanted).some((meant) => sameValue(meant, value))) return;
    warn(`validValues: the value for "${key}" is not valid there, and is passed over.`, element.pointer);
  };
  for (const parameter of operation.parameters) {
    const wanted = givenValue(parameter, context);
    const isGiven = wanted !== undefined;
    if (parameter.required && parameter.in === "header" && !isHeaderName(parameter.name) && !isClientHeader(parameter))
      lack(parameter);
    if (!(parameter.required || isGiven) || whyExempt(parameter, operation)) continue;
    const { value, isValid } = parameterValue(parameter, validCase.pathParams, context);
    if (!isValid) lack(parameter);
    if (isValid || parameter.required) validCase = withParameter(validCase, parameter, value);
    if (isGiven) checkTaken(parameter.name, wanted, value, parameter);
  }
  const { requestBody } = operation;
  const [media] = rankMediaTypes(requestBody?.content ?? []);
  if (requestBody && !media) lack(requestBody);
  if (requestBody && media) {
    const { value, isValid } = bodyValue(media, context);
    const hasNothingToSend = !requestBody.required && allowsNoFields(media.schema);
    if (!isValid && !hasNothingToSend) lack(requestBody);
    if (isValid || requestBody.required) validCase = withBody(validCase, media, value);
    for (const pointer of Object.keys(given).filter((key) => key.startsWith("/"))) {
      const found = valueUnder(value, pointerSteps(pointer));
      const isForAll = own(own(settings.validValues, "*"), pointer) === given[pointer];
      if (found !== undefined || !isForAll) checkTaken(pointer, given[pointer], found, requestBody);
    }
  }
  return { validCase: withCredentials(validCase, operation, baselineCredentials(context)), unsound };
}

/** A required parameter that is another entry's credential has to be sent too. */
function baselineCredentials({ operation, settings }: OperationContext) {
  const [first = [], ...others] = operation.security.map(groupsOf);
  const required = new Set(operation.parameters.filter((parameter) => parameter.required).map(slotOf));
  for (const { carrier } of first) required.delete(slotOf(carrier));
  const groups = [...first, ...others.flat().filter(({ carrier }) => required.delete(slotOf(carrier)))];
  return groups.map((group) => validCredential(group, settings.validSecurityValues));
}
