import type { TestCase } from "../model/test-case.ts";
import type { OperationProfile } from "../resources/model.ts";
import { toPlainSchema, wrapForSchema } from "../resources/plain-schema.ts";
import type { Binding } from "../resources/requests/binding.ts";
import type { Input } from "../resources/requests/inputs.ts";
import { isSameInput } from "../resources/requests/inputs.ts";
import type { PlanContext } from "../resources/requests/request-plan.ts";
import { planBindings } from "../resources/requests/request-plan.ts";
import { isValid } from "../schema/validation/validate.ts";
import { onlyReads } from "./dangers.ts";
import type { SentValue } from "./input-roles.ts";
import { listSentValues, saysToEnd } from "./input-roles.ts";
import { findGiver } from "./read-request.ts";

/**
 * The bindings of an operation's valid request, with harmless values in place of those that the
 * table would hold back.
 */
export function planSafely(
  profile: OperationProfile,
  validCase: TestCase,
  context: PlanContext,
): Binding[] {
  const bindings = planBindings(profile, validCase, context);
  const isOpen = (input: Input): boolean => !bindings.some((one) => isSameInput(one.input, input));
  const harmless = listSentValues(validCase, profile, context).flatMap((sent): Binding[] => {
    const { input, value } = sent;
    const other = findHarmlessValue(sent, profile);
    const isUsers = findGiver(input, value, { profile, testCase: validCase }, context) !== "found";
    return other === undefined || isUsers || !isOpen(input)
      ? []
      : [{ input, source: { kind: "fixed", value: other } }];
  });
  return [...bindings, ...harmless];
}

function findHarmlessValue(sent: SentValue, profile: OperationProfile): unknown {
  const { role, value, input } = sent;
  if (value === true && (saysToEnd(sent) || (role.reachesFar && !onlyReads(profile)))) {
    return isValid(role.schema, false) ? false : undefined;
  }
  const other = saysToEnd(sent)
    ? toPlainSchema(role.schema).enum?.find((one) => !saysToEnd({ role, value: one }))
    : undefined;
  return other === undefined ? undefined : wrapForSchema(other, input.schema);
}
