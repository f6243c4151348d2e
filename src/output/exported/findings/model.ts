import type { ItemKind, KnownFinding, OpenRequest, Part, StatusPattern } from "../model.ts";

/** One request of a finding's scenario. */
export interface ExportedStep {
  /** What later steps call its answer. */
  readonly variable: string;
  readonly request: OpenRequest;
  /** Set where it may make something. */
  readonly item: ItemKind | undefined;
  /** Whether the test cannot go on unless the server accepts it. */
  readonly isSetUp: boolean;
}

/** What the last answer has to be like once the finding is mended. */
export interface Mending {
  readonly statuses?: readonly StatusPattern[];
  /** The statuses that show the bug, or that say nothing about it. */
  readonly refuted?: readonly StatusPattern[];
  /** The body must not have all of `shows` in this order while it has none of `lacks`. */
  readonly content?: { readonly shows: readonly Part[][]; readonly lacks: readonly Part[][] };
  /** The bug is there while the value at the pointer is, or is not, this JSON. */
  readonly field?: {
    readonly pointer: string;
    readonly json: readonly Part[];
    readonly isEqual: boolean;
  };
}

/** The regression test of one finding. A skipped one has no steps. */
export interface ExportedFinding {
  readonly title: string;
  readonly fingerprint: string;
  readonly steps: readonly ExportedStep[];
  readonly mending: Mending;
  readonly known?: KnownFinding;
  readonly skipReason?: string;
}
