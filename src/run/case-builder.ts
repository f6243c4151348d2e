import { sameValue } from "../data/values.ts";
import type { TestCase } from "../model/test-case.ts";
import { isScalar } from "../resources/entities.ts";
import { isReadMethod } from "../resources/inference/effects.ts";
import { toMemberSchema } from "../resources/plain-schema.ts";
import { assign, readInput } from "../resources/requests/inputs.ts";
import { rebaseCase } from "../resources/requests/rebase.ts";
import { couldNameAnItem, rebuildWrongId } from "../resources/requests/wrong-ids.ts";
import { onlyReads } from "../resources/safety.ts";
import { isValid } from "../schema/validation/validate.ts";
import type { BoundStep } from "./provision/instance.ts";
import type { PreparedRequest, ResolvedBinding } from "./provision/prepared-request.ts";
import type { ProvisionContext } from "./provision/provision-context.ts";
import { disarmStrayIds } from "./stray-ids.ts";
import type { WrittenCase } from "./written-case.ts";

/** A case with real values. */
export interface BuiltCase {
  readonly testCase: TestCase;
  /** With the reason, where this one case has to be held back. */
  readonly prepared: PreparedRequest;
  /** Whether the place that it changes holds the id of something. */
  readonly changesId: boolean;
}

const ID_COULD_EXIST = "a server could take its id for that of an existing item";

/**
 * Builds a case on a prepared valid request. An id that the case changes is kept from naming
 * somebody's item.
 */
export function buildCase(
  written: WrittenCase,
  prepared: PreparedRequest,
  context: ProvisionContext,
): BuiltCase {
  const { operation } = prepared.profile;
  const rebased = rebaseCase(
    { ...written, operation, validCase: prepared.base },
    prepared.assignments,
  );
  const isHarmless =
    onlyReads(prepared.profile) || prepared.heldBack !== undefined || areInputsHarmless(prepared);
  const testCase = isHarmless ? rebased : disarmStrayIds(rebased, written, prepared, context);
  if (testCase === undefined) {
    return holdBack({ testCase: rebased, prepared, changesId: true });
  }

  const changed = prepared.assignments.find((assignment) =>
    isChangedId(assignment, testCase, written),
  );
  const built = { testCase, prepared, changesId: changed !== undefined };
  return changed === undefined ? built : disarmChangedId(built, changed);
}

function disarmChangedId(built: BuiltCase, changed: ResolvedBinding): BuiltCase {
  const { testCase, prepared } = built;
  const { input, value: realId, step } = changed;
  const wrongId = readInput(testCase, input);
  if (!couldNameAnItem(wrongId, input.schema) && wrongId !== "") {
    return built;
  }

  const isHarmful =
    (!onlyReads(prepared.profile) || !isReadMethod(testCase.method)) &&
    !isInsideSafeStep(changed, prepared);
  // Even a harmless case is built on the real id, so that its verdict does not depend on whether an
  // item `1` exists.
  const isWorthRebuilding =
    testCase.expectedStatusCode >= 400 && (isHarmful || step?.instance !== undefined);
  const value =
    isWorthRebuilding && isScalar(realId)
      ? rebuildWrongId(wrongId, realId, toMemberSchema(input.schema))
      : undefined;
  if (value !== undefined) {
    return { ...built, testCase: assign(testCase, [{ input, value }]) };
  }
  return isHarmful ? holdBack(built) : built;
}

function holdBack(built: BuiltCase): BuiltCase {
  return { ...built, prepared: { ...built.prepared, heldBack: ID_COULD_EXIST } };
}

function isChangedId(
  { input, value, step, binding }: ResolvedBinding,
  testCase: TestCase,
  written: WrittenCase,
): boolean {
  const namesItem =
    step !== undefined ||
    binding?.source.kind === "resource" ||
    binding?.source.kind === "unlikely";
  const sent = readInput(testCase, input);
  if (!namesItem || sameValue(sent, value) || sent === undefined) {
    return false;
  }
  // What a user wrote into a case is meant, but a stale generated case still has a made-up wrong
  // id.
  const isUsers = !sameValue(
    readInput(written.testCase, input),
    readInput(written.generated, input),
  );
  return (
    !isUsers ||
    (written.evidence === undefined &&
      written.testCase.rule !== null &&
      !isValid(input.schema, sent))
  );
}

/** Any id is harmless below a step that is the run's own, or that does not exist. */
function isInsideSafeStep({ step, binding }: ResolvedBinding, prepared: PreparedRequest): boolean {
  if (binding !== undefined || step === undefined) {
    return areInputsHarmless(prepared);
  }
  return prepared.steps.slice(0, prepared.steps.indexOf(step)).some(isSafeStep);
}

/**
 * An id outside the path is a mere reference where the request makes something that is removed
 * again.
 */
function areInputsHarmless({ profile, steps }: PreparedRequest): boolean {
  const isCreation = profile.effect === "create" || profile.effect === "create-item";
  return (isCreation && profile.makes?.remove !== undefined) || steps.some(isSafeStep);
}

const isSafeStep = ({ standing }: BoundStep): boolean =>
  standing === "own" || standing === "unlikely";
