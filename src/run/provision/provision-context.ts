import type { RunSettings } from "../../config/run-settings.ts";
import type { SchemaExampleValueGenerator } from "../../example-value/generator.ts";
import type { FreshValues } from "../../resources/requests/fresh-values.ts";
import type { PlanContext } from "../../resources/requests/request-plan.ts";
import type { Operation } from "../../spec/document.ts";
import type { ApiClient } from "../client/api-client.ts";
import type { Dispatcher } from "./dispatcher.ts";
import type { Inventory } from "./inventory.ts";
import type { Attempt, RequestScope, RequestTemplate } from "./prepared-request.ts";
import type { ResourceRecipe } from "./resource-recipe.ts";
import type { SharedTasks } from "./shared-tasks.ts";

/** What all parts of provisioning share during one run. */
export interface ProvisionContext extends PlanContext {
  readonly run: RunSettings;
  readonly client: ApiClient;
  readonly dispatcher: Dispatcher;
  readonly inventory: Inventory;
  readonly tasks: SharedTasks;
  readonly fresh: FreshValues;
  readonly values: SchemaExampleValueGenerator;
  readonly pluginRecipes: readonly ResourceRecipe[];
  /** Nothing where the operation is excluded, or has no valid request. */
  findTemplate(operation: Operation): RequestTemplate | undefined;
  /**
   * Sends an operation's valid request, and repairs it if it is refused. Recipes are carried out by
   * this.
   */
  sendValid(template: RequestTemplate, scope: RequestScope): Promise<Attempt>;
  /**
   * Tries an operation's accepted request with its optional ids too, and says whether they stay.
   */
  addReferences(template: RequestTemplate, scope: RequestScope): Promise<boolean>;
}
