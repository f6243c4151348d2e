import type { TestCase } from "../../../model/test-case.ts";
import type { ProbeContext, ProbeOptions } from "../probe-context.ts";
import { isCrash } from "../support/documented-answer.ts";
import { type AwkwardCrash, type KnownCrashes, labelAwkward } from "./awkward-request.ts";
import { CrashSearch } from "./crash-search.ts";
import { listBrokenEnvelopes } from "./envelopes.ts";
import { UNKNOWN_ID, type Variation } from "./variations.ts";

/** The last step of a path and its parent. */
const MOST_MISSING_STEPS = 2;

/** Sends the awkward requests of one operation. */
export async function* findAwkwardCrashes(
  context: ProbeContext,
  known: KnownCrashes,
): AsyncIterable<AwkwardCrash> {
  const { validCase, pathSteps, send } = context;
  const findCrash = async (testCase: TestCase, variation: Variation, options?: ProbeOptions) => {
    const exchange = await send(labelAwkward(testCase, variation), options);
    return isCrash(exchange?.response) ? exchange : undefined;
  };

  for (const [missingStep, { parameters }] of [...pathSteps.entries()].slice(-MOST_MISSING_STEPS)) {
    const exchange = await findCrash(validCase, UNKNOWN_ID, { missingStep });
    const parameter = parameters.at(-1);
    if (exchange === undefined || parameter === undefined) {
      continue;
    }
    const inputs = [{ label: `path parameter ${parameter.name}`, pointer: parameter.pointer }];
    yield { variation: UNKNOWN_ID, inputs, exchange };
  }
  for (const { variation, testCase } of listBrokenEnvelopes(validCase)) {
    const exchange = await findCrash(testCase, variation);
    if (exchange !== undefined) {
      yield { variation, inputs: [], exchange };
    }
  }
  yield* new CrashSearch(context, known).run();
}
