import { capitalised } from "../data/words.ts";
import { UsageError } from "../model/errors.ts";
import type { TestGenerationModule } from "../rules/module.ts";
import type { EditableContainer } from "./editable-container.ts";
import { runUserCode } from "./origin.ts";
import type { ListEntry } from "./part-list.ts";

/**
 * Lets each module edit the scope, in order. A module may add or remove others, so the list is read
 * anew each time.
 */
export function configureModules(scope: EditableContainer): void {
  const configuredIds = new Set<string>();
  for (;;) {
    const next = scope.listModules().find(({ part }) => !configuredIds.has(part.id));
    if (next === undefined) {
      return;
    }
    configuredIds.add(next.part.id);
    configureModule(next, scope);
  }
}

function configureModule(
  { part: module, origin }: ListEntry<TestGenerationModule>,
  scope: EditableContainer,
): void {
  const result: unknown = runUserCode(origin, () =>
    scope.actingFor(origin, () => module.configure?.(scope)),
  );
  if (!(result instanceof Promise)) {
    return;
  }
  // Otherwise its rejection would end the process before the error below is shown.
  result.catch(() => {});
  throw new UsageError(
    `${capitalised(origin)} has an async configure. Await what it needs before, at the top level.`,
  );
}
