import { sameValue } from "../data/values.ts";
import type { TestCase } from "../model/test-case.ts";
import type { Evidence } from "../proof/ledger.ts";
import { isScalar } from "../resources/entities.ts";
import { isReadMethod } from "../resources/inference/effects.ts";
import { toMemberSchema } from "../resources/plain-schema.ts";
import { assign, readInput } from "../resources/requests/inputs.ts";
import { rebaseCase } from "../resources/requests/rebase.ts";
import { couldNameAnItem, rebuildWrongId } from "../resources/requests/wrong-ids.ts";
import { onlyReads } from "../resources/safety.ts";
import { isValid } from "../schema/validation/validate.ts";
import type { PreparedRequest, ResolvedBinding } from "./provision/prepared-request.ts";

/** A case as generation or a saved suite has it. */
export interface WrittenCase {
  readonly testCase: TestCase;
  readonly evidence: Evidence | undefined;
  /** What it would be without the user's edits. */
  readonly generated: TestCase;
}

/** A case with real values. */
export interface BuiltCase {
  readonly testCase: TestCase;
  /** With the reason, where this one case has to be held back. */
  readonly prepared: PreparedRequest;
  /** Whether the place that it changes holds the id of something. */
  readonly changesId: boolean;
}

const ID_COULD_EXIST = "a server could take its id for that of an existing item";

/** Builds a case on a prepared valid request. An id that the case changes is kept from naming somebody's item. */
export function buildCase(written: WrittenCase, prepared: PreparedRequest): BuiltCase {
  const { operation } = prepared.profile;
  const testCase = rebaseCase({ ...written, operation, validCase: prepared.base }, prepared.assignments);
  const changed = prepared.assignments.find((assignment) => isChangedId(assignment, testCase, written));
  if (changed === undefined) return { testCase, prepared, changesId: false };

  const schema = changed.input.schema;
  const value = readInput(testCase, changed.input);
  const built = { testCase, prepared, changesId: true };
  if (!couldNameAnItem(value, schema) && value !== "") return built;
  const isWrite = !onlyReads(prepared.profile) || !isReadMethod(testCase.method);
  const isWrong = testCase.expectedStatusCode >= 400;
  // A read is built on the real id too, so that its verdict does not depend on whether an item `1` exists.
  const mayRebuild = isWrong && isScalar(changed.value) && (isWrite || changed.step?.instance !== undefined);
  const rebuilt =
    mayRebuild && isScalar(changed.value) ? rebuildWrongId(value, changed.value, toMemberSchema(schema)) : undefined;
  const isShielded = isInsideSafeStep(changed, prepared);
  if (rebuilt !== undefined && !(isShielded && changed.step?.instance === undefined)) {
    return { ...built, testCase: assign(testCase, [{ input: changed.input, value: rebuilt }]) };
  }
  return isWrite && !isShielded ? { ...built, prepared: { ...prepared, heldBack: ID_COULD_EXIST } } : built;
}

function isChangedId(
  { input, value, step, binding }: ResolvedBinding,
  testCase: TestCase,
  written: WrittenCase,
): boolean {
  const namesItem = step !== undefined || binding?.source.kind === "resource" || binding?.source.kind === "unlikely";
  const sent = readInput(testCase, input);
  if (!namesItem || sameValue(sent, value) || sent === undefined) return false;
  // What a user wrote into a case is meant, but a stale generated case still has a made-up wrong id.
  const isUsers = !sameValue(readInput(written.testCase, input), readInput(written.generated, input));
  return !isUsers || (written.evidence === undefined && written.testCase.rule !== null && !isValid(input.schema, sent));
}

/** Any id is harmless below a step that is the run's own, or that does not exist. */
function isInsideSafeStep({ step, binding }: ResolvedBinding, { steps, profile }: PreparedRequest): boolean {
  const isInPath = binding === undefined && step !== undefined;
  if (!isInPath && (profile.effect === "create" || profile.effect === "create-item")) return true;
  const before = isInPath ? steps.slice(0, steps.indexOf(step)) : steps;
  return before.some(({ standing }) => standing === "own" || standing === "unlikely");
}
