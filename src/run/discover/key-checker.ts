import { groupBy, lazy } from "../../data/collections.ts";
import { onlyReads } from "../../policy/dangers.ts";
import { NO_ITEM } from "../../policy/statuses.ts";
import type { RunContext } from "../execute/context.ts";
import type { KeyChoice } from "../execute/item-fields.ts";
import { readStatus } from "../execute/prepared-request.ts";
import type { Offer } from "./item-supply.ts";
import type { Task } from "./shared-tasks.ts";
import type { StepRequest } from "./step-request.ts";

/** Finds out which fields of an item name it in a path. The document proposes, the server decides. */
export class KeyChecker {
  private readonly findReadBelow = lazy(() => {
    const { document, catalog } = this.context;
    const reads = document.operations
      .map((operation) => catalog.profile(operation))
      .filter(
        (profile) => profile.operation.method === "GET" && profile.route && onlyReads(profile),
      )
      .filter(({ operation }) =>
        operation.parameters.every((one) => one.in === "path" || !one.required),
      )
      .sort((a, b) => a.operation.path.length - b.operation.path.length);
    return groupBy(reads, ({ steps }) => steps.at(-1)?.resource.id);
  });

  constructor(private readonly context: RunContext) {}

  /**
   * Whether a read with these keys finds nothing. One read tells for all the items of a recipe.
   * Where nothing reads the item itself, a list inside it does as well.
   */
  async isRefused(
    { step: { resource }, before, scope }: StepRequest,
    { item }: Offer,
    { fields, values }: KeyChoice,
    hasRivals: boolean,
  ): Promise<boolean> {
    const { context } = this;
    const below = hasRivals ? this.findReadBelow().get(resource.id)?.[0]?.operation : undefined;
    const operation = resource.read ?? below;
    const template = operation && context.findTemplate(operation);
    const origin = item.sources[0]?.prepared.profile.operation.name;
    const read = async (task: Task): Promise<boolean> => {
      const steps = [...before, { resource, values, standing: "found" as const, item }];
      const prepared = template && (await context.prepare(template, { ...scope, steps, task }));
      const attempt = prepared && (await context.send(prepared, prepared.template.validCase));
      return [400, 422, ...NO_ITEM].includes((attempt && readStatus(attempt)) ?? 0);
    };
    const key = `keys ${resource.id} ${origin} ${item.lineage.length} ${fields}`;
    return template !== undefined && (await context.tasks.run(key, scope.task, read)) === true;
  }
}
