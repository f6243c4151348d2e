/** Why the server accepted no valid request of an operation. */
export type UnreachedCause =
  | "needs-resource"
  | "writes-not-allowed"
  | "held-back"
  | "no-credential"
  | "no-valid-request"
  | "not-authorised"
  | "not-found"
  | "refused"
  | "redirected"
  | "server-error"
  | "not-implemented"
  | "no-answer"
  | "stopped";

/** Operations that were not reached for one reason. */
export interface UnreachedGroup {
  readonly cause: UnreachedCause;
  /** Whole sentences that start with the count, and end with the one thing to set. */
  readonly message: string;
  /** Each as its method and path, such as `GET /pots/{id}`. */
  readonly operations: readonly string[];
  /** Lines of config that would let the run get further, where it knows of any. */
  readonly config?: string;
}

/** How far a run got. */
export interface Reach {
  /** The operations that the run was to test. */
  readonly operations: number;
  /** Those for which the server accepted a valid request. */
  readonly reached: number;
  /**
   * The reasons for the rest, largest first. Reports name the operations of the group `held-back`.
   */
  readonly unreached: readonly UnreachedGroup[];
}

/** Something that a run made and did not remove. */
export interface LeftBehind {
  /** Such as `pot /pots/17`. */
  readonly description: string;
  /** Why it is still there, in a sentence. */
  readonly reason: string;
  /** False where there is no evidence that the run made it, or that it is still there. */
  readonly isCertain: boolean;
  /** A command that removes it, where the document has an operation for that. */
  readonly curl: string | null;
}

/** What became of the resources that a run made. */
export interface CleanUp {
  /** The text that the run's fresh values start with, where their schemas allow it. */
  readonly mark: string;
  readonly made: number;
  readonly removed: number;
  /** Of the removed ones, those that nothing can read, so that only the server's word says so. */
  readonly unconfirmed: number;
  readonly leftBehind: readonly LeftBehind[];
}

/** One request that made or found a resource. */
export interface SetUpStep {
  /** Such as `Make a pot`. */
  readonly description: string;
  readonly curl: string;
}

/** A value from the server's own answer that the document does not allow where it is used. */
export interface ValueMismatch {
  /** Such as `path parameter id`. */
  readonly input: string;
  /** The keyword that the value breaks. */
  readonly keyword: string;
  /** The place of that keyword in the document. */
  readonly pointer: string;
}
