import { toAddress } from "../../policy/holdings.ts";
import type { PathStep } from "../../resources/model.ts";
import { toPlainSchema } from "../../resources/plain-schema.ts";
import type { Scalar } from "../../resources/records.ts";
import { isScalar, listOwnFields, readIdentity } from "../../resources/records.ts";
import type { RunContext } from "../execute/context.ts";
import type { BoundStep, RequestScope } from "../execute/prepared-request.ts";
import { readList } from "./reader.ts";

const MOST_DRAWS = 8;

/**
 * A key for a new item where its schema leaves room for few, so that any might be somebody's. The
 * list is read just now, and has to be whole and to show the key nowhere.
 */
export async function findVacantKey(
  { resource, parameters }: PathStep,
  parents: readonly BoundStep[],
  scope: RequestScope,
  context: RunContext,
): Promise<Scalar | undefined> {
  const { holdings, fresh, journal } = context;
  const [parameter] = parameters;
  if (parameter === undefined || parameters.length > 1 || !holdings.canRemove(resource)) {
    return undefined;
  }
  const listing = await readList(resource, { ...scope, steps: parents }, context);
  const records = listing?.records ?? [];
  if (!listing?.isWhole || records.some((one) => readIdentity(one, resource.noun) === undefined)) {
    return undefined;
  }
  const taken = new Set(
    records.flatMap(listOwnFields).map(({ value }) => `${value}`.toLowerCase()),
  );
  const format = toPlainSchema(parameter.schema).type === "integer" ? "integer" : "text";
  for (let draws = 0; draws < MOST_DRAWS; draws++) {
    const key = fresh.make(format, parameter.schema);
    const address = toAddress([...parents, { resource, values: [key] }]);
    const isUsed = holdings.isVacant(address) || holdings.findAt(address) !== undefined;
    if (isScalar(key) && !isUsed && !taken.has(`${key}`.toLowerCase())) {
      journal.note({ kind: "vacant", address });
      return key;
    }
  }
  return undefined;
}
