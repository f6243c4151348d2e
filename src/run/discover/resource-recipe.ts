import { token } from "../../model/token.ts";

/** What a plugin's recipe is told. */
interface RecipeContext {
  readonly baseUrl: string;
  /** The path parameters that name the resource's parents. */
  readonly parents: Readonly<Record<string, unknown>>;
  /** A name that nobody has used, with the mark of this run. */
  readonly freshName: string;
}

/** Gets items of one resource by code of its own, in place of the inferred recipes. */
export interface ResourceRecipe {
  readonly id: string;
  /** The path of one item, such as `/pots/{id}`. */
  readonly resource: string;
  /** Is called only with `--allow-writes`. It gives the new item's fields, its keys among them. */
  make?(context: RecipeContext): Promise<Record<string, unknown>> | Record<string, unknown>;
  /** Gives the fields of an item that exists, which the run only reads. */
  find?(
    context: RecipeContext,
  ): Promise<Record<string, unknown> | undefined> | Record<string, unknown> | undefined;
  /** Removes what `make` gave. Without it, the run sends the document's DELETE. */
  remove?(made: Record<string, unknown>, context: RecipeContext): Promise<void> | void;
}

/** The recipes that plugins supply. */
export const RESOURCE_RECIPE = token<ResourceRecipe>("ResourceRecipe");
