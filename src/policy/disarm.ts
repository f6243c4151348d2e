import { getOrPut } from "../data/collections.ts";
import { own, sameValue, toCanonicalText } from "../data/values.ts";
import type { TestCase } from "../model/test-case.ts";
import type { Scalar } from "../resources/records.ts";
import { isScalar } from "../resources/records.ts";
import type { FreshValues } from "../resources/requests/fresh-values.ts";
import type { Assignment } from "../resources/requests/inputs.ts";
import { assign, readInput, toParameterInput } from "../resources/requests/inputs.ts";
import type { Consent } from "./consent.ts";
import { ORDINARY_WRITES } from "./consent.ts";
import { onlyReads } from "./dangers.ts";
import { isSafe } from "./holdings.ts";
import type { SentValue } from "./input-roles.ts";
import { listSentValues } from "./input-roles.ts";
import type { BoundRequest, Situation } from "./read-request.ts";
import { findGiver, judgePath, listStrayValues } from "./read-request.ts";
import { listReadings, listWrongTwins } from "./wrong-ids.ts";

/**
 * Keeps a case from naming somebody's item, where another value has the same faults. What this
 * cannot mend, `authorize` holds back. `valid` is the request that the case was built on.
 */
export function disarm(
  request: BoundRequest,
  valid: TestCase,
  situation: Situation,
  fresh: FreshValues,
  consent: Consent = ORDINARY_WRITES,
): TestCase {
  const { profile } = request;
  // A valid case is about the very value that it has, such as the smallest id.
  const mayReplace = consent.isProbe || request.testCase.expectedStatusCode >= 400;
  const inPath = assign(request.testCase, disarmPath(request, valid, situation, fresh));
  if (onlyReads(profile) || typeof inPath.body === "string" || !mayReplace) {
    return inPath;
  }
  const moved = { ...request, testCase: inPath };
  const sent = listSentValues(inPath, profile, situation);
  // With consent, the real ids of the valid request stay, so that a case has no second fault.
  const mayStay = ({ input, value }: SentValue): boolean =>
    !consent.isProbe &&
    consent.allowsHarm(profile.operation) &&
    sameValue(readInput(valid, input), value);
  const strays = listStrayValues(sent, judgePath(moved, situation), moved, situation).filter(
    (one) => !mayStay(one),
  );
  // Equal ids get equal values, so that a list with a repeated id keeps that fault.
  const twins = new Map<string, unknown>();
  const assignments = strays.map(({ input, role, value }) => {
    const findTwin = (one: unknown): unknown =>
      getOrPut(twins, `${role.input.key} ${toCanonicalText(one)}`, () => {
        const safeId = fresh.makeUnlikelyId(input.name, role.schema);
        return (safeId && listWrongTwins(one, safeId, role.schema)[0]) ?? one;
      });
    return { input, value: Array.isArray(value) ? value.map(findTwin) : findTwin(value) };
  });
  const flags = sent.filter(
    ({ role, value, input }) =>
      role.reachesFar && value === true && findGiver(input, value, request, situation) === "found",
  );
  return assign(inPath, [...assignments, ...flags.map(({ input }) => ({ input, value: false }))]);
}

/** A read is rebuilt too, so that its verdict does not depend on whether an item `1` exists. */
function disarmPath(
  request: BoundRequest,
  valid: TestCase,
  situation: Situation,
  fresh: FreshValues,
): Assignment[] {
  const { profile, testCase, isEdited } = request;
  if (testCase.expectedStatusCode < 400 || testCase.pathParams === valid.pathParams) {
    return [];
  }
  return profile.steps
    .flatMap(({ parameters, resource }) => parameters.map((parameter) => ({ parameter, resource })))
    .flatMap(({ parameter, resource }) => {
      const { name, schema } = parameter;
      const input = toParameterInput(parameter, situation.document);
      const [wrong, real] = [own(testCase.pathParams, name), own(valid.pathParams, name)];
      const isHarmless = listReadings(wrong, schema).length === 0 && wrong !== "";
      const { holdings } = situation;
      const isKnown =
        isScalar(real) && (holdings.wasFound(real) || holdings.isOwnKey(real, resource.noun));
      if (
        sameValue(wrong, real) ||
        isHarmless ||
        isEdited?.(input) ||
        (onlyReads(profile) && !isKnown)
      ) {
        return [];
      }
      const isSafeTwin = (value: Scalar): boolean =>
        onlyReads(profile) ||
        judgePath({ ...request, testCase: assign(testCase, [{ input, value }]) }, situation).some(
          (step) => step.parameters.includes(parameter) && isSafe(step.standing),
        );
      const value = [real, fresh.makeUnlikelyId(name, schema)]
        .filter(isScalar)
        .flatMap((safeId) => listWrongTwins(wrong, safeId, schema))
        .find(isSafeTwin);
      return value === undefined ? [] : [{ input, value }];
    });
}
