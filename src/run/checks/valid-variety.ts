import { groupBy } from "../../data/collections.ts";
import type { Bench } from "../probes/bench/bench.ts";
import type { Choice } from "../probes/variety/edges.ts";
import type { Check, ProbeObservation } from "./check.ts";
import type { ProbeContext } from "./probe-context.ts";
import { isCrash } from "./support/documented-answer.ts";
import {
  createTwice,
  emptyCollection,
  listWithRealValues,
  sendBack,
  sendRealETags,
} from "./variety/real-values.ts";
import {
  dependsOnOthers,
  MOST_REQUESTS,
  proveCrash,
  sendGroups,
  zipChoices,
} from "./variety/send-choices.ts";

/**
 * Sends the valid requests that the usual one leaves out, so that the other checks see their
 * answers. It finds nothing by itself. `too-strict` sends most bounds and members of an `enum`.
 */
export class ValidVarietyCheck implements Check {
  readonly id = "valid-variety";

  async *probe(context: ProbeContext): AsyncIterable<ProbeObservation> {
    const { variety } = context;
    const most = MOST_REQUESTS[variety.effect];
    const inputs = variety.listInputs();
    const ordinary = zipChoices(inputs.map((input) => variety.listOrdinary(input)));
    // A state may end all further writes to the item, so those go last.
    const dependent = inputs.filter((input) => dependsOnOthers(input, variety));
    const states = zipChoices(dependent.map((input) => variety.listEdges(input)));
    await sendGroups(context, spread([...ordinary, ...states], most));
    for (const { description, testCase } of variety.listBodies().slice(0, most / 2)) {
      const exchange = await context.send(
        { ...testCase, name: `Valid request with ${description}` },
        { isOnce: true },
      );
      if (isCrash(exchange?.response)) {
        await proveCrash(context, testCase, { description, inputs: [] });
      }
    }
  }

  // biome-ignore lint/correctness/useYield: Its answers are for the other checks.
  async *probeResource(bench: Bench): AsyncIterable<ProbeObservation> {
    const subject = bench.plan.isSecondPath ? undefined : await bench.findSubject();
    if (subject !== undefined) {
      await sendRealETags(subject, bench);
      await listWithRealValues(subject, bench);
      await sendBack(subject, bench);
      await createTwice(subject, bench);
      await emptyCollection(bench);
    }
  }
}

/** Each choice by itself, or a few together where that would take more than `most` requests. */
function spread(rounds: readonly (readonly Choice[])[], most: number): Choice[][] {
  const size = Math.ceil(rounds.flat().length / Math.max(1, most - rounds.length));
  const isFew = rounds.flat().length <= most;
  return rounds.flatMap((round) => [
    ...groupBy(round, (one) => Math.floor(round.indexOf(one) / (isFew ? 1 : size))).values(),
  ]);
}
