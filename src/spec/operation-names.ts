import { routeName } from "../model/test-case.ts";
import type { Operation } from "./document.ts";

type Named = Pick<Operation, "name" | "method" | "path">;

/** Whether a name in the config is the operation's id, or its route with the method in any case. */
export function namesOperation(name: string, operation: Named): boolean {
  return (
    name === operation.name ||
    (name.endsWith(operation.path) &&
      name.replace(/^\S+/, (method) => method.toLowerCase()) === routeName(operation))
  );
}

/**
 * What a setting that is keyed by operation says about this one. The entries under its id beat
 * those under its route, and both beat those under `*`.
 */
export function selectForOperation<T>(
  byOperation: Readonly<Record<string, Readonly<Record<string, T>>>>,
  operation: Named,
): Record<string, T> {
  const own = Object.keys(byOperation).filter((name) => namesOperation(name, operation));
  const routes = own.filter((name) => name !== operation.name);
  const names = ["*", ...routes, ...own.filter((name) => name === operation.name)];
  return Object.fromEntries(names.flatMap((name) => Object.entries(byOperation[name] ?? {})));
}
