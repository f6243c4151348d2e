import { groupByCarrier, listCredentialKeys } from "../http/credentials.ts";
import { isClientHeader, isHeaderName } from "../http/headers.ts";
import type { Operation, Parameter } from "../spec/document.ts";
import { parameterKey } from "../spec/read-parameters.ts";

/** Why a parameter gets no cases of its own, if that is so. */
export function whyExempt(parameter: Parameter, operation: Operation): string | undefined {
  if (operation.security.length > 0 && listCredentialKeys(operation).has(parameterKey(parameter))) {
    return "The parameter is a credential, which the auth cases test.";
  }
  if (isClientHeader(parameter)) {
    return "HTTP clients write this header themselves.";
  }
  if (parameter.in === "header" && !isHeaderName(parameter.name)) {
    return "No header can have this name.";
  }
  return undefined;
}

/**
 * Whether every way to log in uses the parameter, so that a request without its right value has a
 * wrong credential.
 */
export function isAlwaysCredential(parameter: Parameter, { security }: Operation): boolean {
  const key = parameterKey(parameter);
  const carriers = security.map((entry) =>
    groupByCarrier(entry).map(({ carrier }) => parameterKey(carrier)),
  );
  return carriers.length > 0 && carriers.every((keys) => keys.includes(key));
}
