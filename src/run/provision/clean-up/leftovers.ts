import { groupBy } from "../../../data/collections.ts";
import type { JsonObject } from "../../../data/values.ts";
import { counted } from "../../../data/words.ts";
import { describeOperation } from "../../../resources/describe-catalog.ts";
import { readIdentity } from "../../../resources/entities.ts";
import type { Resource } from "../../../resources/model.ts";
import type { LeftBehind } from "../../report/reach-report.ts";
import type { InventoryEntry } from "../inventory.ts";
import type { ProvisionContext } from "../provision-context.ts";
import type { Newcomer } from "./final-survey.ts";
import type { Remover } from "./remover.ts";

/** Something in the inventory that is still on the server, or may be. */
export interface Leftover {
  readonly entry: InventoryEntry;
  readonly reason: string;
}

const NO_EVIDENCE = "The answer does not show that the request made it, so it was left alone.";
const APPEARED =
  "It appeared during the run, perhaps as a side effect. Nothing shows that the run made it, so it was left alone.";

export async function describeLeftovers(
  leftovers: readonly Leftover[],
  strangers: readonly Newcomer[],
  remover: Remover,
  { client }: ProvisionContext,
): Promise<LeftBehind[]> {
  const isNamed = ({ entry }: Leftover): boolean =>
    readIdentity(entry.instance.entity) !== undefined || entry.instance.chosenKeys !== undefined;
  const described: LeftBehind[] = [];
  for (const { entry, reason } of leftovers.filter(isNamed)) {
    const { instance, resource } = entry;
    const prepared = await remover.prepare(entry);
    const request = prepared && (await client.show(prepared.template.validCase, prepared.template));
    described.push({
      description: describeItem(
        instance.chosenKeys ? { id: instance.chosenKeys.values.join("/") } : instance.entity,
        resource,
      ),
      reason: instance.isMade || resource.remove === undefined ? reason : NO_EVIDENCE,
      // What no request can name may be gone under another name.
      isCertain: instance.isMade && (request !== undefined || resource.remove === undefined),
      curl: request ? client.curl(request) : null,
    });
  }
  const unnamed = groupBy(
    leftovers.filter((leftover) => !isNamed(leftover)),
    ({ entry }) => entry.instance.origin?.operation,
  );
  for (const [operation, group] of unnamed) {
    const description = `what ${counted(group.length, "request")} to ${operation ? describeOperation(operation) : "a recipe"} made`;
    described.push({
      description,
      reason: "The answers gave no id.",
      isCertain: false,
      curl: null,
    });
  }
  for (const { entity, survey } of strangers) {
    described.push({
      description: describeItem(entity, survey.resource),
      reason: APPEARED,
      isCertain: false,
      curl: null,
    });
  }
  const { secrets } = client;
  return described.map((one) => ({
    ...one,
    description: secrets.hide(one.description),
    reason: secrets.hide(one.reason),
  }));
}

function describeItem(entity: JsonObject, { noun, id }: Resource): string {
  const identity = readIdentity(entity);
  const name =
    typeof entity.name === "string" && entity.name !== identity
      ? ` "${entity.name.slice(0, 80)}"`
      : "";
  return `${noun} ${identity?.slice(0, 200)}${name} (${id})`;
}
