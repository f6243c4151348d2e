import type { JsonObject } from "../../../data/values.ts";
import { readIdentity } from "../../../resources/entities.ts";
import { forEachLimited } from "../../concurrency.ts";
import { containsAny, isSameEntity } from "../instance.ts";
import type { InventoryEntry, Survey } from "../inventory.ts";
import type { ProvisionContext } from "../provision-context.ts";
import { readList } from "../surveyor.ts";

/** An item that a list has now, and did not have before the run. */
export interface Newcomer {
  readonly survey: Survey;
  readonly entity: JsonObject;
  /** The run's own record of it. */
  readonly entry: InventoryEntry | undefined;
  /**
   * Whether its own name has the run's mark. A mark in another field may be only a reference to
   * something of the run's.
   */
  readonly isMarked: boolean;
}

const NAMING_FIELD =
  /^(id|name|title|slug|login|username|key|email|label|tag|code|display_?name)$/i;
const MARK_OF_ANY_RUN = /^tg[a-z]{8}/i;

/**
 * Reads the surveyed lists again. That shows what was renamed, made on the side, or made by a
 * request that crashed.
 */
export async function findNewcomers(context: ProvisionContext): Promise<Newcomer[]> {
  const newcomers = new Map<string, Newcomer>();
  await forEachLimited(context.inventory.surveys, context.run.concurrency, async (survey) => {
    const entities = await readList(
      survey.operation,
      survey.resource,
      { steps: survey.steps, depth: 0 },
      context,
    );
    for (const entity of entities ?? []) {
      const newcomer = toNewcomer(entity, survey, context);
      if (newcomer === undefined) {
        continue;
      }
      const key = `${survey.resource.noun} ${readIdentity(entity)}`;
      if (newcomers.get(key)?.survey.resource.remove === undefined) {
        newcomers.set(key, newcomer);
      }
    }
  });
  return [...newcomers.values()];
}

function toNewcomer(
  entity: JsonObject,
  survey: Survey,
  { inventory, fresh }: ProvisionContext,
): Newcomer | undefined {
  const identity = readIdentity(entity);
  if (identity === undefined || inventory.wasThereBefore(entity, survey.resource, survey.steps)) {
    return undefined;
  }
  const names = Object.entries(entity).flatMap(([key, value]) =>
    NAMING_FIELD.test(key) ? [value] : [],
  );
  const isMarked = names.some((name) => containsAny(name, [fresh.mark]));
  // It belongs to another run, such as another shard, which will remove it.
  if (!isMarked && names.some((name) => typeof name === "string" && MARK_OF_ANY_RUN.test(name))) {
    return undefined;
  }
  const entry = inventory.entries.findLast(
    ({ resource, instance }) =>
      resource.id === survey.resource.id &&
      isSameEntity(instance, entity, true) &&
      readIdentity(instance.entity) === identity,
  );
  return { survey, entity, entry, isMarked };
}
