import type { Address, KeyedStep } from "../../policy/holdings.ts";
import { toAddress } from "../../policy/holdings.ts";
import { convertForSchema } from "../../resources/requests/field-values.ts";
import { ANY } from "../../spec/schema.ts";
import type { RunContext } from "../execute/context.ts";
import { findHolder } from "../execute/describe-write.ts";
import { listOwnNames } from "../execute/item-fields.ts";
import type { BoundStep, Item } from "../execute/prepared-request.ts";
import type { Owned } from "../journal/entries.ts";
import { listMoments } from "./likeness.ts";

export type OwnershipProof = Pick<Owned, "evidence" | "marks" | "write" | "showsMark">;

/** Writes into the journal that an item is the run's own, at the address of these steps. */
export function recordOwned(
  item: Item,
  steps: readonly KeyedStep[],
  proof: OwnershipProof,
  { journal, holdings }: RunContext,
): void {
  const parent = findHolder(steps.slice(0, -1), holdings)?.item;
  const sources = item.lineage
    .flatMap((step) => holdings.get(step.item?.id) ?? [])
    .filter((source) => holdings.isLive(source) && ![parent, item.id].includes(source.item));
  // What has no path of its own is reached only through the items that it was made from.
  const isKeyless = item.resource.keys.length === 0 && item.resource.remove === undefined;
  journal.record({
    kind: "owned",
    item: item.id,
    address: toAddress(steps),
    noun: item.resource.noun,
    ...proof,
    moments: proof.showsMark ? undefined : listMoments(item.record),
    names: listOwnNames(item, steps.at(-1)?.values ?? [], proof.marks),
    parent: parent ?? (isKeyless ? sources[0]?.item : undefined),
    sources: sources.map((source) => source.item),
  });
  journal.note({ kind: "shown", item: item.id, record: item.record });
}

/** The steps of an address, for requests that name the item there. */
export function toSteps(
  { resource: id, keys }: Address,
  { catalog }: RunContext,
  item?: Item,
): BoundStep[] {
  const target = catalog.findResource(id);
  const rest = [...keys];
  return (target ? [...catalog.listAncestors(target), target] : []).map((resource) => {
    const parameters = catalog.findStep(resource)?.parameters;
    const texts = rest.splice(0, resource === target ? rest.length : resource.keys.length);
    const values = texts.map((text, index) =>
      convertForSchema(text, parameters?.[index]?.schema ?? ANY),
    );
    return { resource, values, standing: "found", item: resource === target ? item : undefined };
  });
}
