import type { RunSettings } from "../../config/run-settings.ts";
import type { SchemaExampleValueGenerator } from "../../example-value/generator.ts";
import type { TestCase } from "../../model/test-case.ts";
import type { Consent } from "../../policy/consent.ts";
import type { BoundRequest, Situation } from "../../policy/read-request.ts";
import type { Evidence } from "../../proof/ledger.ts";
import type { Binding } from "../../resources/requests/binding.ts";
import type { FreshValues } from "../../resources/requests/fresh-values.ts";
import type { Operation } from "../../spec/document.ts";
import type { ApiClient } from "../client/api-client.ts";
import type { ResourceRecipe } from "../discover/resource-recipe.ts";
import type { SharedTasks } from "../discover/shared-tasks.ts";
import type { Inventory } from "../journal/inventory.ts";
import type { Journal } from "../journal/journal.ts";
import type {
  Attempt,
  Item,
  PreparedRequest,
  RequestScope,
  RequestTemplate,
  SentRequest,
} from "./prepared-request.ts";

export interface SendOptions {
  readonly caller?: SentRequest["caller"];
  readonly evidence?: Evidence;
  readonly isEdited?: BoundRequest["isEdited"];
  readonly isProbe?: boolean;
  /** Sends it while no other request is under way. */
  readonly isAlone?: boolean;
  /** Its answer is read whole, for the ids in it. */
  readonly readsIds?: boolean;
  /** Of a large answer, only what `readLastingAnswer` gives is needed. */
  readonly readsOneItem?: boolean;
  /** It finds out what became of an item or removes it, and so is sent even after a stop. */
  readonly isCleanUp?: boolean;
}

/** What all parts of a run share. */
export interface RunContext extends Situation {
  readonly holdings: Inventory;
  readonly run: RunSettings;
  readonly client: ApiClient;
  readonly journal: Journal;
  readonly consent: Consent;
  readonly phase: { current: "tests" | "destructive" | "clean-up" };
  readonly tasks: SharedTasks;
  readonly fresh: FreshValues;
  /** For what is written into other people's items, which clean-up must not take for the run's. */
  readonly unmarked: FreshValues;
  readonly values: SchemaExampleValueGenerator;
  readonly pluginRecipes: readonly ResourceRecipe[];
  /** The paths without a key, which no key may lead to. */
  readonly literalShapes: ReadonlySet<string>;
  /** Nothing where the operation is excluded, or has no valid request. */
  findTemplate(operation: Operation): RequestTemplate | undefined;
  send(prepared: PreparedRequest, testCase: TestCase, options?: SendOptions): Promise<Attempt>;
  /** The best valid request that is known for an operation, with these bindings on top. */
  prepare(
    template: RequestTemplate,
    scope: RequestScope,
    bindings?: readonly Binding[],
  ): Promise<PreparedRequest>;
  /** Sends an operation's valid request, and repairs it if it is refused. */
  sendValid(template: RequestTemplate, scope: RequestScope): Promise<Attempt>;
}

export function mayMakeItems({ run, phase }: RunContext): boolean {
  return run.allowWrites && phase.current !== "clean-up";
}

export function isOwnItem(item: Item | undefined, { holdings }: RunContext): boolean {
  return holdings.isLive(holdings.get(item?.id));
}

/** Whether an item was the run's, and a request may have removed it or what it was made from. */
export function isSpent(item: Item | undefined, context: RunContext): boolean {
  if (context.holdings.get(item?.id) !== undefined) {
    return !isOwnItem(item, context);
  }
  return item?.lineage.some((step) => isSpent(step.item, context)) ?? false;
}
