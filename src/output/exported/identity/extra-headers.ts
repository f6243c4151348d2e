import { ENVIRONMENT_REFERENCE } from "../../../config/environment-reference.ts";
import { isAboutCredentials, type WrongRequest } from "../../../generation/refusal-statuses.ts";
import { isParameter } from "../../../proof/element.ts";
import type { Part } from "../model.ts";

/**
 * The `headers` option: headers for every request, such as a credential that the document does not
 * declare.
 */
export type ExtraHeaders = Readonly<Record<string, string>>;

/** Whether a case is about lacking a header, whose name is in lower case. */
export function wouldMendFault(name: string, subject: WrongRequest): boolean {
  const { evidence, operation } = subject;
  if (isAboutCredentials(subject)) {
    const carriers = operation.security
      .flat()
      .flatMap(({ carrier }) => (carrier?.in === "header" ? [carrier.name] : []));
    return ["authorization", "cookie", ...carriers].some(
      (carrier) => carrier.toLowerCase() === name,
    );
  }
  const element = evidence?.element;
  if (element === undefined || !isParameter(element)) {
    return false;
  }
  return element.in === "cookie"
    ? name === "cookie"
    : element.in === "header" && element.name.toLowerCase() === name;
}

export function splitAtVariables(value: string): Part[] {
  // The split leaves each variable's name at an odd place.
  return value
    .split(ENVIRONMENT_REFERENCE)
    .map((piece, index) =>
      index % 2 === 0 ? piece : { kind: "credential", variable: piece, in: "header" },
    );
}
