import { describeRoute } from "../../model/test-case.ts";
import type { Check, ProbeObservation } from "./check.ts";
import type { ResourceContext } from "./probe-context.ts";
import { readWhileWrong } from "./support/read-while-wrong.ts";

/** Finds a resource that cannot be read, after the server has said that it made it. */
export class MissingAfterCreateCheck implements Check {
  readonly id = "missing-after-create";
  readonly category = "crash";
  readonly needs = ["writes"] as const;

  async *probeResource({
    operation,
    makeResource,
  }: ResourceContext): AsyncIterable<ProbeObservation> {
    const resource = await makeResource();
    // A 202 promises the resource only for later, and a 204 does not say that there is one.
    if (resource === undefined || ![200, 201].includes(resource.creation.response?.status ?? 0)) {
      return;
    }
    const exchange = await readWhileWrong(
      resource,
      ({ response }) => response?.status === 404 || response?.status === 410,
    );
    if (exchange === undefined) {
      return;
    }
    yield {
      title: `${describeRoute(operation)} does not find a resource that was just made`,
      detail: `${describeRoute(resource.creation.operation)} had answered ${resource.creation.response?.status} a second before.`,
      exchange,
    };
  }
}
