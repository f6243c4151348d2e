import type { TestGeneratorExecutionOptions } from "../config/config.ts";
import { createRandom } from "../data/random.ts";
import { readConsent } from "../policy/consent.ts";
import { toShape } from "../resources/inference/route.ts";
import { FreshValues } from "../resources/requests/fresh-values.ts";
import type { Operation } from "../spec/document.ts";
import { Remover } from "./clean-up/remover.ts";
import { BindingResolver } from "./discover/binding-resolver.ts";
import { RecipeRunner } from "./discover/recipe-runner.ts";
import { withBindings } from "./discover/repair/with-bindings.ts";
import { RequestPreparer } from "./discover/request-preparer.ts";
import { SeenValues } from "./discover/seen-values.ts";
import type { Task } from "./discover/shared-tasks.ts";
import { SharedTasks } from "./discover/shared-tasks.ts";
import { StepBinder } from "./discover/step-binder.ts";
import { StepMatcher } from "./discover/step-matcher.ts";
import { ValidRequests } from "./discover/valid-requests.ts";
import { Effects } from "./evidence/effects.ts";
import { Presence } from "./evidence/presence.ts";
import { Surveyor } from "./evidence/surveyor.ts";
import type { RunContext } from "./execute/context.ts";
import { mayMakeItems } from "./execute/context.ts";
import { CrashLog } from "./execute/crash-log.ts";
import { Executor } from "./execute/executor.ts";
import { Pauses } from "./execute/pauses.ts";
import type { RequestScope } from "./execute/prepared-request.ts";
import { UnusedItems } from "./execute/unused-items.ts";
import { Inventory } from "./journal/inventory.ts";
import type { JournalSink } from "./journal/journal.ts";
import { Journal } from "./journal/journal.ts";

/** What the engine needs from the rest of a run. */
export interface EngineInputs
  extends Pick<
    RunContext,
    "findTemplate" | "document" | "catalog" | "client" | "values" | "pluginRecipes"
  > {
  readonly options: TestGeneratorExecutionOptions;
  readonly mark: string;
  readonly seed: number;
  readonly sink: JournalSink | undefined;
}

/** The parts that make, find, send and remove, wired for one run. */
export interface Engine {
  readonly context: RunContext;
  readonly executor: Executor;
  readonly pauses: Pauses;
  readonly effects: Effects;
  readonly surveyor: Surveyor;
  readonly presence: Presence;
  readonly remover: Remover;
  readonly crashes: CrashLog;
  readonly recipes: RecipeRunner;
  readonly seen: SeenValues;
  readonly steps: StepBinder;
  readonly validRequests: ValidRequests;
}

/**
 * A valid request needs items, an item comes from a valid request, and its evidence from further
 * requests. So the parts refer to each other, by way of their context.
 */
export function createEngine({ options, mark, seed, sink, ...inputs }: EngineInputs): Engine {
  const { run, testGenerationSettings: settings } = options;
  const { catalog, document, client, findTemplate } = inputs;
  for (const { id, resource } of inputs.pluginRecipes) {
    catalog.requireResource(resource, `The recipe "${id}"`);
  }
  const random = createRandom(seed, run.shard);
  const fresh = new FreshValues(settings.patternGeneration, random, mark);
  const unmarked = new FreshValues(settings.patternGeneration, random, `tx${mark.slice(2)}`);
  const holdings = new Inventory({
    freshValues: [fresh, unmarked],
    mayRemove: (operation) => findTemplate(operation) !== undefined,
  });
  const phase: RunContext["phase"] = { current: "tests" };
  const context: RunContext = {
    ...inputs,
    ...{ run, settings, holdings, fresh, unmarked, phase },
    journal: new Journal(holdings, sink),
    consent: readConsent(run, document.operations, () => phase.current === "destructive"),
    tasks: new SharedTasks(),
    literalShapes: new Set(document.operations.map(({ path }) => toShape(path))),
    send: (prepared, testCase, sendOptions) => executor.send(prepared, testCase, sendOptions),
    sendValid: (template, scope) => validRequests.send(template, scope),
    prepare(template, scope, bindings = []) {
      const plan = { ...validRequests.recallPlan(template), preparation: undefined };
      return validRequests.prepare(template, withBindings(plan, bindings) ?? plan, { scope });
    },
  };
  const effects = new Effects(context);
  const pauses = new Pauses(client);
  const unused = new UnusedItems(context);
  const executor: Executor = new Executor(context, pauses, unused, (...write) =>
    effects.read(...write),
  );
  const presence = new Presence(context, effects, () => executor.watch.isWorking());
  const remover = new Remover(context, effects, presence, unused);
  const recipes = new RecipeRunner(context, effects, remover.pluginRemovals, unused);
  const [seen, surveyor, crashes] = [
    new SeenValues(context),
    new Surveyor(context),
    new CrashLog(client, executor.turns),
  ];
  const addReferences = async (operation: Operation, scope: RequestScope): Promise<boolean> => {
    const template = mayMakeItems(context) ? findTemplate(operation) : undefined;
    const add = async (task: Task): Promise<boolean> => {
      const inner = { ...scope, task, depth: scope.depth + 1 };
      const isAdded =
        template !== undefined && (await validRequests.addReferences(template, inner));
      if (isAdded) {
        recipes.renew(operation);
      }
      return isAdded;
    };
    return (await context.tasks.run(`references ${operation.name}`, scope.task, add)) === true;
  };
  const steps = new StepBinder(recipes, new StepMatcher(recipes, seen, addReferences));
  const preparer = new RequestPreparer(context, steps, new BindingResolver(recipes));
  const validRequests: ValidRequests = new ValidRequests(context, {
    preparer,
    surveyor,
    crashes,
    seen,
    replaceBrokenItems({ steps }) {
      for (const { item } of steps) {
        const maker = item?.sources[0]?.prepared.profile.operation;
        if (
          item &&
          maker &&
          !catalog.isTenant(item.resource) &&
          executor.oddlyWritten.delete(item)
        ) {
          recipes.renew(maker);
        }
      }
    },
  });
  return {
    context,
    executor,
    pauses,
    effects,
    surveyor,
    presence,
    remover,
    crashes,
    recipes,
    seen,
    steps,
    validRequests,
  };
}
