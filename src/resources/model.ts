import type { Operation, Parameter } from "../spec/document.ts";

/** One way to get an instance of a resource from the server. */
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
  readonly read: Operation | undefined;
  readonly remove: Operation | undefined;
}

/** The part of an operation's path that names one instance of a resource. */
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
  /** Why it needs `--allow-destructive`, unless it stays inside a resource that the run made. */
  readonly danger: string | undefined;
  /** The resource whose instances it may make. */
  readonly makes: Resource | undefined;
  /** The PUT or POST on the same path, which may have to come before a GET or a DELETE. */
  readonly preparation: Operation | undefined;
}
