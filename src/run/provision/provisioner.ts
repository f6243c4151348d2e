import type { TestGeneratorExecutionOptions } from "../../config/config.ts";
import type { SchemaExampleValueGenerator } from "../../example-value/generator.ts";
import type { ResourceCatalog } from "../../resources/catalog.ts";
import { toShape } from "../../resources/inference/route.ts";
import { FreshValues } from "../../resources/requests/fresh-values.ts";
import type { ApiDocument } from "../../spec/document.ts";
import type { ApiClient } from "../client/api-client.ts";
import { BindingResolver } from "./binding-resolver.ts";
import { Dispatcher } from "./dispatcher.ts";
import type { BoundStep } from "./instance.ts";
import { Inventory } from "./inventory.ts";
import { KeyChecker } from "./key-checker.ts";
import type { Attempt, RequestScope } from "./prepared-request.ts";
import type { ProvisionContext } from "./provision-context.ts";
import { RecipeRunner } from "./recipe-runner.ts";
import { RequestPreparer } from "./request-preparer.ts";
import type { ResourceRecipe } from "./resource-recipe.ts";
import { SharedTasks } from "./shared-tasks.ts";
import { StepBinder } from "./step-binder.ts";
import { ValidRequests } from "./valid-requests.ts";

/** What provisioning needs from the rest of a run. */
export interface ProvisionInputs extends Pick<ProvisionContext, "findTemplate"> {
  readonly options: TestGeneratorExecutionOptions;
  readonly document: ApiDocument;
  readonly catalog: ResourceCatalog;
  readonly client: ApiClient;
  readonly values: SchemaExampleValueGenerator;
  readonly pluginRecipes: readonly ResourceRecipe[];
}

/** The parts of provisioning, wired for one run. */
export interface Provisioner {
  readonly context: ProvisionContext;
  readonly recipes: RecipeRunner;
  readonly steps: StepBinder;
  readonly validRequests: ValidRequests;
}

/**
 * A valid request needs instances, and an instance comes from a valid request, so the parts refer
 * to each other.
 */
export function createProvisioner({ options, ...inputs }: ProvisionInputs): Provisioner {
  const { run, testGenerationSettings: settings } = options;
  for (const { id, resource } of inputs.pluginRecipes) {
    inputs.catalog.requireResource(resource, `The recipe "${id}"`);
  }
  const inventory = new Inventory();
  const context: ProvisionContext = {
    ...inputs,
    run,
    settings,
    inventory,
    dispatcher: new Dispatcher(inputs.client, run, inventory),
    tasks: new SharedTasks(),
    fresh: new FreshValues(settings.patternGeneration),
    addReferences: (template, scope) => validRequests.addReferences(template, scope),
    sendValid: (template, scope) => validRequests.send(template, { scope }),
  };
  const sendRead = async (step: BoundStep, scope: RequestScope): Promise<Attempt | undefined> => {
    const template = step.resource.read && context.findTemplate(step.resource.read);
    return (
      template &&
      validRequests.sendOnce(template, { scope: { ...scope, steps: [step, ...scope.steps] } })
    );
  };
  const recipes = new RecipeRunner(context);
  const keys = new KeyChecker(
    context,
    sendRead,
    new Set(inputs.document.operations.map(({ path }) => toShape(path))),
  );
  const steps = new StepBinder(context, recipes, keys);
  const preparer = new RequestPreparer(context, steps, new BindingResolver(context, recipes));
  const validRequests: ValidRequests = new ValidRequests(context, preparer);
  return { context, recipes, steps, validRequests };
}
