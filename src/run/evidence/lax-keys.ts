import type { TestCase } from "../../model/test-case.ts";
import { isSafe } from "../../policy/holdings.ts";
import { describeKeyRule, isMalformed, judgePath } from "../../policy/read-request.ts";
import { readIdentity } from "../../resources/records.ts";
import type { RunContext } from "../execute/context.ts";
import type { PreparedRequest } from "../execute/prepared-request.ts";
import { readItem } from "./reader.ts";

/**
 * Some servers read a key that they cannot parse as no condition at all, and so find their first
 * record. Before a write carries such a key, a read with the same key shows whether this one does.
 */
export async function noteLaxKeys(
  { profile, steps, scope }: PreparedRequest,
  testCase: TestCase,
  context: RunContext,
): Promise<void> {
  const judged = judgePath({ profile, testCase }, context);
  const index = judged.findIndex(isMalformed);
  const [wrong, real] = [judged[index], steps[index]];
  if (
    !wrong ||
    !real ||
    !isSafe(wrong.standing) ||
    judged.slice(0, index).some(({ standing }) => isSafe(standing))
  ) {
    return;
  }
  const { resource, values } = wrong;
  const sight = await readItem(
    [...steps.slice(0, index), { resource, values, standing: "found" }],
    scope,
    context,
  );
  const shown = sight.kind === "shown" ? readIdentity(sight.record, resource.noun) : undefined;
  if (shown !== undefined && shown !== readIdentity(real.item?.record ?? {}, resource.noun)) {
    context.journal.note({ kind: "overlooked", rule: describeKeyRule(resource) });
  }
}
