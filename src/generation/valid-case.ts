import { pointerSteps, valueUnder } from "../data/pointer.ts";
import { own, sameValue } from "../data/values.ts";
import { listInterpretations } from "../example-value/written-values.ts";
import { groupByCarrier, withCredentials } from "../http/credentials.ts";
import { isClientHeader, isHeaderName } from "../http/headers.ts";
import { type TestCase, VALID_CASE_NAME } from "../model/test-case.ts";
import { describeElement, type Element } from "../proof/element.ts";
import { withBody, withParameter } from "../providers/changes.ts";
import { whyExempt } from "../providers/exemption.ts";
import { validCredential } from "../rules/auth/auth-case.ts";
import { givenValue, givenValues } from "../search/given-values.ts";
import type { OperationContext } from "../search/operation-context.ts";
import type { Operation, Parameter, RequestBody } from "../spec/document.ts";
import { allowsNoFields } from "../spec/empty-schema.ts";
import { rankMediaTypes } from "../spec/media-types.ts";
import { parameterKey } from "../spec/read-parameters.ts";
import { chooseBodyValue, chooseParameterValue } from "./valid-case-values.ts";

export interface ValidCaseResult {
  readonly validCase: TestCase;
  /**
   * The required parameters or body that have no valid value. If there are any, the case is not
   * really valid.
   */
  readonly elementsWithoutValue: readonly Element[];
}

export function emptyCase({
  method,
  path,
  statuses,
}: Pick<Operation, "method" | "path" | "statuses">): TestCase {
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
    expectedStatusCode: Number(
      statuses.filter((status) => /^2\d\d$/.test(status)).sort()[0] ?? 200,
    ),
    rule: null,
  };
}

/**
 * The request that a correct server accepts: the required parameters, the body, and the first
 * entry's credentials.
 */
export function buildValidCase(context: OperationContext): ValidCaseResult {
  return new ValidCaseBuilder(context).build();
}

class ValidCaseBuilder {
  private validCase: TestCase;
  private readonly elementsWithoutValue: Element[] = [];

  constructor(private readonly context: OperationContext) {
    this.validCase = emptyCase(context.operation);
  }

  build(): ValidCaseResult {
    const { operation } = this.context;
    for (const parameter of operation.parameters) {
      this.addParameter(parameter);
    }
    if (operation.requestBody) {
      this.addBody(operation.requestBody);
    }

    const validCase = withCredentials(this.validCase, operation, chooseCredentials(this.context));
    return { validCase, elementsWithoutValue: this.elementsWithoutValue };
  }

  private addParameter(parameter: Parameter): void {
    const { context } = this;
    const given = givenValue(parameter, context);
    const isGiven = given !== undefined;
    if (parameter.required && hasIllegalHeaderName(parameter)) {
      this.noteNoValue(parameter);
    }
    if (!parameter.required && !isGiven) {
      return;
    }
    if (whyExempt(parameter, context.operation)) {
      return;
    }

    const { value, isValid } = chooseParameterValue(parameter, this.validCase.pathParams, context);
    if (!isValid) {
      this.noteNoValue(parameter);
    }
    if (isValid || parameter.required) {
      this.validCase = withParameter(this.validCase, parameter, value);
    }
    if (isGiven) {
      this.warnIfPassedOver(parameter.name, given, value, parameter);
    }
  }

  private addBody(body: RequestBody): void {
    const [media] = rankMediaTypes(body.content);
    if (media === undefined) {
      this.noteNoValue(body);
      return;
    }

    const { value, isValid } = chooseBodyValue(media, this.context);
    const hasNothingToSend = !body.required && allowsNoFields(media.schema);
    if (!isValid && !hasNothingToSend) {
      this.noteNoValue(body);
    }
    if (isValid || body.required) {
      this.validCase = withBody(this.validCase, media, value);
    }
    this.checkGivenFields(body, value);
  }

  private checkGivenFields(body: RequestBody, value: unknown): void {
    const { settings, operation } = this.context;
    const given = givenValues(settings, operation);
    for (const pointer of Object.keys(given).filter((key) => key.startsWith("/"))) {
      const used = valueUnder(value, pointerSteps(pointer));
      // A value for all operations is expected to miss the bodies that lack its field.
      const isForAll = own(own(settings.validValues, "*"), pointer) === given[pointer];
      if (used !== undefined || !isForAll) {
        this.warnIfPassedOver(pointer, given[pointer], used, body);
      }
    }
  }

  private noteNoValue(element: Element): void {
    const { operation, warn } = this.context;
    const effect = element.required
      ? "so only its own cases are made"
      : "so it is left out of the valid request";
    const problem = `no valid value was found for the ${describeElement(element)}, ${effect}`;
    warn(`${operation.name}: ${problem}. Give one in validValues.`, element.pointer);
    if (element.required) {
      this.elementsWithoutValue.push(element);
    }
  }

  private warnIfPassedOver(key: string, given: unknown, used: unknown, element: Element): void {
    if (listInterpretations(given).some((meant) => sameValue(meant, used))) {
      return;
    }
    this.context.warn(
      `validValues: the value for "${key}" is not valid there, and is passed over.`,
      element.pointer,
    );
  }
}

function hasIllegalHeaderName(parameter: Parameter): boolean {
  return parameter.in === "header" && !isHeaderName(parameter.name) && !isClientHeader(parameter);
}

/** A required parameter that is another entry's credential has to be sent too. */
function chooseCredentials({ operation, settings }: OperationContext) {
  const [first = [], ...others] = operation.security.map(groupByCarrier);
  const required = new Set(
    operation.parameters.filter((parameter) => parameter.required).map(parameterKey),
  );
  for (const { carrier } of first) {
    required.delete(parameterKey(carrier));
  }
  const groups = [...first];
  for (const group of others.flat()) {
    const wasRequired = required.delete(parameterKey(group.carrier));
    if (wasRequired) {
      groups.push(group);
    }
  }
  return groups.map((group) => validCredential(group, settings.validSecurityValues));
}
