import { capitalised } from "../data/words.ts";
import { UsageError } from "../model/errors.ts";
import type { EditableContainer } from "./editable-container.ts";
import { blaming } from "./origin.ts";

/** Lets each module edit the scope, in order. One may add or remove others. */
export function configureModules(scope: EditableContainer): void {
  const done = new Set<string>();
  const next = () => scope.modules().find(({ part }) => !done.has(part.id));
  for (let entry = next(); entry !== undefined; entry = next()) {
    const { part: module, origin } = entry;
    done.add(module.id);
    const result: unknown = blaming(origin, () => scope.actingFor(origin, () => module.configure?.(scope)));
    if (result instanceof Promise) {
      result.catch(() => {});
      throw new UsageError(
        `${capitalised(origin)} has an async configure. Await what it needs before, at the top level.`,
      );
    }
  }
}
