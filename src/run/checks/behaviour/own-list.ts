import { isObject } from "../../../data/values.ts";
import { namesKind, namesPrincipal, namesState } from "../../../policy/field-words.ts";
import { toPlainSchema } from "../../../resources/plain-schema.ts";
import { readField } from "../../../resources/records.ts";
import { readInput } from "../../../resources/requests/inputs.ts";
import { findList } from "../../evidence/reader.ts";
import type { Bench } from "../../probes/bench/bench.ts";
import type { Lister, Listing } from "../../probes/bench/lister.ts";
import type { Sample } from "../../probes/bench/sample.ts";

const SHOWS_A_PART =
  /\b(only|except|eventual\w*|delay\w*|cached|index\w*|published|active|public|visible|approved|enabled|open|recent|featured|popular|top)\b/i;

/** The list on the very path where the items are made, or else the one at their own path. */
export function findOwnList(sample: Sample, bench: Bench): Lister | undefined {
  const { resource, creation } = bench.plan;
  const operation = findList(resource, bench.engine.context)?.operation;
  const toPath = (path = ""): string => path.replace(/\/(\{[^}]*\})?$/, "");
  const isOnSamePath = toPath(operation?.path) === toPath(creation.profile.operation.path);
  return isOnSamePath
    ? bench.listListers(sample).find((one) => one.operation === operation)
    : undefined;
}

/**
 * Whether a list may leave an item out on purpose: it is narrowed, or says so, or none of its
 * members is in the item's state.
 */
export async function mayBeHidden(
  sample: Sample,
  { records }: Listing,
  lister: Lister,
  { engine, plan }: Bench,
): Promise<boolean> {
  const { operation, inputs, paging, accepted } = lister;
  const description = engine.context.document.findDescription?.(operation.pointer) ?? "";
  const isNarrowed = inputs.some(
    (input) =>
      !Object.values(paging).includes(input) &&
      !/sort|order|dir|fields/i.test(input.name) &&
      (readInput(accepted.template.validCase, input) ??
        (toPlainSchema(input.schema).default || undefined)) !== undefined,
  );
  const { record } = (await sample.read(plan.reader)) ?? sample.item;
  // Any flag or kind in which the item is unlike all the members may be what keeps it out.
  const setsApart = (name: string, value: unknown): boolean =>
    (typeof value === "boolean" || namesKind(name)) &&
    records.length > 0 &&
    !records.some((one) => readField(one, `/${name}`) === value);
  const states = Object.entries({
    ...record,
    ...(isObject(record.attributes) && record.attributes),
  }).filter(([name, value]) => (namesState(name) || setsApart(name, value)) && !isObject(value));
  const hasPeer = records.some((one) =>
    states.every(
      ([name, value]) =>
        (readField(one, `/${name}`) ?? readField(one, `/attributes/${name}`) ?? null) === value,
    ),
  );
  // A link has no value or id of its own, by which the run would know it in a list.
  const isLink =
    plan.creation.profile.effect === "create-item" &&
    !engine.context.holdings.get(sample.item.id)?.marks.length;
  return (
    isNarrowed ||
    isLink ||
    namesPrincipal(sample.item.resource.noun) ||
    SHOWS_A_PART.test(`${operation.summary ?? ""} ${description}`) ||
    (states.length > 0 && !hasPeer)
  );
}
