import type { Operation, Parameter } from "../spec/document.ts";
import type { Route } from "./inference/route.ts";
import type { RouteIndex } from "./inference/route-index.ts";

/** One way to get an item of a resource from the server. */
export interface Recipe {
  readonly kind: "make" | "find";
  readonly operation: Operation;
  /**
   * Whether the operation is on the resource's own path, or the user or a link names it. Any other
   * is a guess.
   */
  readonly isDirect: boolean;
  /**
   * Whether the config names it. Exported tests cannot try candidates, so they take such a recipe
   * before all others.
   */
  readonly isStated?: boolean;
  /**
   * For each key of the resource, the fields of the answer that may hold it, as JSON pointers, best
   * first.
   */
  readonly fields: readonly (readonly string[])[];
}

/** A kind of thing on the server that requests name by its keys. */
export interface Resource {
  /**
   * The path of one item, such as `/pots/{id}`. Where the document has none, the path of the
   * collection.
   */
  readonly id: string;
  /** What one is called, such as `pot`. */
  readonly noun: string;
  /** The names of the path parameters that tell one from another, such as `owner` and `repo`. */
  readonly keys: readonly string[];
  readonly parent: Resource | undefined;
  /** Best first. */
  readonly recipes: readonly Recipe[];
  /** The names of the schemas that answers use for one. */
  readonly schemaNames?: ReadonlySet<string>;
  readonly read: Operation | undefined;
  readonly remove: Operation | undefined;
}

/** The part of an operation's path that names one item of a resource. */
export interface PathStep {
  readonly resource: Resource;
  /** One for each key of the resource. */
  readonly parameters: readonly Parameter[];
}

/** What an operation does to the data, as far as the document tells. */
export type Effect =
  /** GET, HEAD and OPTIONS. */
  | "read"
  /** Another method that only reads, such as `POST /pots/search`. */
  | "search"
  /** It adds a member to a collection. */
  | "create"
  /** It makes the item that its path names, as `PUT /pots/{name}` may. */
  | "create-item"
  /** It changes or removes the last item of its path, or a part of that item. */
  | "change"
  /** A POST that names no item, and is none of the above. */
  | "action";

/** What is inferred about one operation. */
export interface OperationProfile {
  readonly operation: Operation;
  /** Outermost first. */
  readonly steps: readonly PathStep[];
  /** Whether the path ends with its last step, and so names that item itself. */
  readonly isOnItem: boolean;
  readonly effect: Effect;
  /** Absent where its parameters cannot be read. */
  readonly route: Route | undefined;
  /** The other routes of the document. */
  readonly routes: RouteIndex;
  /** The resource whose items it may make. */
  readonly makes: Resource | undefined;
  /** The PUT or POST on the same path, which may have to come before a GET or a DELETE. */
  readonly preparation: Operation | undefined;
}
