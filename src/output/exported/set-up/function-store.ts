import type { ResourceFunction } from "../model.ts";
import type { FunctionNames } from "./function-names.ts";
import type { ScopeStep } from "./request-plan.ts";
import { listNeeds, listParents } from "./suppliers.ts";

/** A function that has no name yet. */
export interface FunctionDraft
  extends Omit<ResourceFunction, "words" | "variable" | "needs" | "parents"> {
  readonly prefix: string;

  readonly subject: readonly string[];
  readonly steps: readonly ScopeStep[];
}

/** Keeps the functions of the set-up. Each is planned once, and then shared. */
export class FunctionStore {
  /** One that is still being planned is here as `undefined`, so that no recipe can need itself. */
  private readonly functions = new Map<string, ResourceFunction | undefined>();
  private readonly steps = new Map<ResourceFunction | undefined, readonly ScopeStep[]>();

  constructor(readonly names: FunctionNames) {}

  remember(key: string, plan: () => FunctionDraft | undefined): ResourceFunction | undefined {
    if (!this.functions.has(key)) {
      this.functions.set(key, undefined);
      const draft = plan();
      const named = draft && this.name(draft);
      this.functions.set(key, named);
      this.steps.set(named, draft?.steps ?? []);
    }
    return this.functions.get(key);
  }

  /** The path of the request that a function sends. */
  listSteps(named: ResourceFunction): readonly ScopeStep[] {
    return this.steps.get(named) ?? [];
  }

  private name({ prefix, subject, steps, ...draft }: FunctionDraft): ResourceFunction {
    const { operation, request, item, original, filler } = draft;
    return {
      ...draft,
      words: this.names.claimFunction(prefix, subject, operation),
      variable: this.names.claimVariable(subject),
      needs: [
        ...new Set([
          ...[original, filler].filter((one) => one !== undefined),
          ...listNeeds(item?.listing, item?.read, request),
        ]),
      ],
      parents: original?.parents ?? listParents(steps),
    };
  }
}
