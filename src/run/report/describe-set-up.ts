import { stringifyJson } from "../../data/json.ts";
import { isContainer } from "../../data/values.ts";
import { capitalised } from "../../data/words.ts";
import { toMemberSchema } from "../../resources/plain-schema.ts";
import type { Binding } from "../../resources/requests/binding.ts";
import { describeInput, readInput } from "../../resources/requests/inputs.ts";
import { nameOne, withArticle } from "../../resources/words.ts";
import { CERTAIN } from "../../schema/validation/fault.ts";
import { validate } from "../../schema/validation/validate.ts";
import type { ApiClient } from "../client/api-client.ts";
import type { Discovery } from "../discover/valid-requests.ts";
import type { BoundStep, Item } from "../execute/prepared-request.ts";
import {
  listNamedSteps,
  type PreparedRequest,
  type RequestPlan,
} from "../execute/prepared-request.ts";
import type { SetUpStep, ValueMismatch } from "./reach-report.ts";
import type { OperationResult } from "./run-report.ts";

const LONGEST_VALUE = 60;

/** The requests that made or found what a request names, parents first. */
export function describeSetUp(prepared: PreparedRequest, client: ApiClient): SetUpStep[] {
  const seen = new Set<Item>();
  const describe = ({ item, resource }: BoundStep): SetUpStep[] => {
    const [source] = item?.sources ?? [];
    if (item === undefined || source === undefined || seen.has(item)) {
      return [];
    }
    seen.add(item);
    const [{ kind }, { request }] = [item, source];
    return [
      ...item.lineage.flatMap(describe),
      {
        description: `${capitalised(kind)} ${withArticle(nameOne(resource))}`,
        curl: client.curl(request),
      },
    ];
  };
  return listNamedSteps(prepared).flatMap(describe);
}

/** What an accepted valid request needed beyond what the document says. */
export function describeRepairs({ plan, base }: PreparedRequest, firstPlan: RequestPlan): string[] {
  const describe = ({ input, source }: Binding): string => {
    const place = `The ${describeInput(input)}`;
    const isAdded = readInput(base, input) === undefined;
    if (source.kind === "fixed" && source.value === undefined) {
      return `${place} was left out.`;
    }
    return `${place} was ${isAdded ? "added, with" : "changed to"} ${describeSource(source)}.`;
  };
  const { preparation } = plan;
  return [
    ...(plan.body === undefined
      ? []
      : [`Another body was sent, as ${plan.body.requestBodyMediaType}.`]),
    ...plan.bindings
      .filter((binding) => plan.body === undefined && !firstPlan.bindings.includes(binding))
      .map(describe),
    ...(preparation ? [`${preparation.method} ${preparation.path} was sent first.`] : []),
  ];
}

function describeSource(source: Binding["source"]): string {
  switch (source.kind) {
    case "fixed":
      return stringifyJson(source.value).slice(0, LONGEST_VALUE);
    case "fresh":
      return `a fresh ${source.format}`;
    case "resource":
      return withArticle(nameOne(source.resource));
    case "unlikely":
      return "an id that does not exist";
  }
}

/** The ids from the server's answers that break the schemas of the inputs which take them. */
export function findMismatches(
  { assignments }: Pick<PreparedRequest, "assignments">,
  areAllIds = false,
): ValueMismatch[] {
  return assignments.flatMap(({ input, step, value }) => {
    if ((step?.item === undefined && !areAllIds) || isContainer(step?.values[0])) {
      return [];
    }
    const faults = validate(toMemberSchema(input.schema), [value].flat()[0]);
    const fault = faults.find(({ certainty }) => certainty === CERTAIN);
    return fault === undefined
      ? []
      : [
          {
            input: describeInput(input),
            keyword: fault.keyword,
            pointer: `${fault.schema.$pointer}/${fault.keyword}`,
          },
        ];
  });
}

/** The optional inputs that a refusal named, and that the accepted request then had. */
export function listRequiredInputs(
  { plan, base, template }: PreparedRequest,
  { firstPlan }: Discovery,
): NonNullable<OperationResult["requiredInputs"]> {
  return plan.bindings.flatMap((binding) => {
    const { input, wasDemanded } = binding;
    const place = input.kind === "field" ? "body" : input.parameter.in;
    const isAdded =
      readInput(base, input) === undefined && readInput(template.validCase, input) !== undefined;
    const isNew = wasDemanded && isAdded && !firstPlan.bindings.includes(binding);
    return isNew && place !== "path" && place !== "cookie" ? [{ in: place, key: input.key }] : [];
  });
}
