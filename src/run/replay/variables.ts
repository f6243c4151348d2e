import { getOrPut } from "../../data/collections.ts";
import { tryParseJson } from "../../data/json.ts";
import { pointerSteps, valueUnder } from "../../data/pointer.ts";
import { headerIn } from "../../http/headers.ts";
import { describeRoute } from "../../model/test-case.ts";
import type { Scalar } from "../../resources/records.ts";
import { isScalar } from "../../resources/records.ts";
import { convertForSchema } from "../../resources/requests/field-values.ts";
import type { FreshValues } from "../../resources/requests/fresh-values.ts";
import { readLinkParameter } from "../../scenario/fill-step.ts";
import type { Variable } from "../../scenario/scenario.ts";
import type { Schema } from "../../spec/schema.ts";
import { ANY } from "../../spec/schema.ts";
import type { HttpResponse } from "../client/http-messages.ts";
import type { Attempt } from "../execute/prepared-request.ts";
import { readResponse } from "../execute/prepared-request.ts";
import { readLastSegment } from "../findings/find-place.ts";

/** A scenario cannot be played to its end. */
export class SetUpFailure extends Error {}

/** The values of a scenario's variables, while it is played once. */
export class Variables {
  /** By the ids of the steps. */
  readonly attempts = new Map<string, Attempt>();
  private readonly freshValues = new Map<string, Scalar>();

  constructor(private readonly fresh: FreshValues) {}

  read(variable: Variable, schema: Schema = ANY): unknown {
    if (variable.kind === "fresh") {
      const { fresh } = this;
      const draw = (): Scalar | undefined =>
        variable.format === "text"
          ? fresh.make("text", ANY)
          : (fresh.make(variable.format, schema) ?? fresh.make(variable.format, ANY));
      return getOrPut(this.freshValues, variable.name, () => draw() ?? "");
    }
    const attempt = this.attempts.get(variable.step);
    const whole = attempt && takeValue(variable, readResponse(attempt));
    const value =
      variable.parameter === undefined ? whole : readLinkParameter(`${whole}`, variable.parameter);
    if (!isScalar(value) || /(^|\/)\.\.?(\/|$)/.test(String(value))) {
      throw new SetUpFailure(
        `The answer of ${attempt ? describeRoute(attempt.testCase) : variable.step} has no ${variable.from}.`,
      );
    }
    return convertForSchema(value, schema);
  }
}

function takeValue(
  { from, isLastSegment }: Variable & { kind: "taken" },
  response: HttpResponse | undefined,
): unknown {
  if (from === "" || from.startsWith("/")) {
    return valueUnder(tryParseJson(response?.body ?? ""), pointerSteps(from));
  }
  const header = headerIn(response?.headers ?? [], from);
  return isLastSegment ? readLastSegment(header ?? "") : header;
}
