import { sameValue } from "../data/values.ts";
import type { TestCase } from "../model/test-case.ts";
import { toMemberSchema, toPlainSchema } from "../resources/plain-schema.ts";
import type { FreshValues } from "../resources/requests/fresh-values.ts";
import { assign, type Input, readInput } from "../resources/requests/inputs.ts";
import { findReference, isIdInput } from "../resources/requests/references.ts";
import { listOpenInputs } from "../resources/requests/request-plan.ts";
import { couldNameAnItem, rebuildWrongId } from "../resources/requests/wrong-ids.ts";
import { isValid } from "../schema/validation/validate.ts";
import type { PreparedRequest } from "./provision/prepared-request.ts";
import type { ProvisionContext } from "./provision/provision-context.ts";
import type { WrittenCase } from "./written-case.ts";

/**
 * A case may set an optional id that its valid request lacks, as in `POST /jobs/run?project=1.5`.
 * This gives such ids values that name nothing. Where one has no such value, the case cannot be
 * sent, and it gives nothing.
 */
export function disarmStrayIds(
  testCase: TestCase,
  written: WrittenCase,
  prepared: PreparedRequest,
  context: ProvisionContext,
): TestCase | undefined {
  let disarmed = testCase;
  for (const input of listStrayIds(testCase, written, prepared, context)) {
    const sent = readInput(testCase, input);
    const ids = [sent].flat();
    // Equal ids get equal values, so that a list with a repeated id keeps that fault.
    const replacements = new Map(ids.map((id) => [id, disarmId(id, input, context.fresh)]));
    const safeIds = ids.map((id) => replacements.get(id));
    // A valid case is about the very value that it has, such as the smallest id.
    const losesItsPoint = testCase.expectedStatusCode < 400 && !sameValue(safeIds, ids);
    if (safeIds.includes(undefined) || losesItsPoint) {
      return undefined;
    }
    disarmed = assign(disarmed, [{ input, value: Array.isArray(sent) ? safeIds : safeIds[0] }]);
  }
  return disarmed;
}

function listStrayIds(
  testCase: TestCase,
  written: WrittenCase,
  prepared: PreparedRequest,
  context: ProvisionContext,
): Input[] {
  const { profile, template } = prepared;
  return listOpenInputs(testCase, profile, context).filter((input) => {
    const isAdded =
      readInput(testCase, input) !== undefined &&
      readInput(template.validCase, input) === undefined;
    const isUsers = !sameValue(
      readInput(written.testCase, input),
      readInput(written.generated, input),
    );
    return (
      isAdded &&
      !isUsers &&
      (isIdInput(input) || findReference(input, profile, context.catalog)?.isStrong)
    );
  });
}

function disarmId(id: unknown, input: Input, fresh: FreshValues): unknown {
  const schema = toMemberSchema(input.schema);
  const { enum: choices } = toPlainSchema(schema);
  if (choices !== undefined || !couldNameAnItem(id, schema)) {
    return id;
  }
  const safeId = fresh.makeUnlikelyId(input.name, schema);
  if (safeId === undefined) {
    return undefined;
  }
  return isValid(schema, id) ? safeId : rebuildWrongId(id, safeId, schema);
}
