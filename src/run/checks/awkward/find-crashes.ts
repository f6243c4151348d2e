import type { TestCase } from "../../../model/test-case.ts";
import type { Exchange } from "../exchange.ts";
import type { ProbeContext, ProbeOptions } from "../probe-context.ts";
import { isCrash } from "../support/documented-answer.ts";
import { type AwkwardCrash, labelAwkward } from "./awkward-request.ts";
import { CrashSearch } from "./crash-search.ts";
import { listBrokenEnvelopes } from "./envelopes.ts";
import { UNKNOWN_ID, type Variation } from "./variations.ts";

/** The last step of a path and its parent. */
const MOST_MISSING_STEPS = 2;

/** Sends the awkward requests of one operation. The same answers always lead to the same requests. */
export async function* findAwkwardCrashes(context: ProbeContext): AsyncIterable<AwkwardCrash> {
  const { validCase, pathSteps } = context;
  for (const [missingStep, { parameters }] of [...pathSteps.entries()].slice(-MOST_MISSING_STEPS)) {
    const exchange = await findRepeatedCrash(context, validCase, UNKNOWN_ID, { missingStep });
    const parameter = parameters.at(-1);
    if (exchange === undefined || parameter === undefined) continue;
    const inputs = [{ label: `path parameter ${parameter.name}`, pointer: parameter.pointer }];
    yield { variation: UNKNOWN_ID, inputs, exchange };
  }
  for (const { variation, testCase } of listBrokenEnvelopes(validCase)) {
    const exchange = await findRepeatedCrash(context, testCase, variation);
    if (exchange !== undefined) yield { variation, inputs: [], exchange };
  }
  yield* new CrashSearch(context).run();
}

/** A crash that does not come again was not the request's doing. A database may have been locked, for one. */
async function findRepeatedCrash(
  { send }: ProbeContext,
  testCase: TestCase,
  variation: Variation,
  options?: ProbeOptions,
): Promise<Exchange | undefined> {
  const probe = labelAwkward(testCase, variation);
  if (!isCrash((await send(probe, options))?.response)) return undefined;
  const again = await send(probe, options);
  return isCrash(again?.response) ? again : undefined;
}
