import type { FreshFormat } from "../config/resource-settings.ts";

/** The version of a scenario's format in a report. */
export const SCENARIO_VERSION = 1;

/** A value that is known only when the scenario is played. */
export type Variable =
  /** A value that nobody has used. Within a scenario, one name stands for one value. */
  | { readonly kind: "fresh"; readonly name: string; readonly format: FreshFormat }
  /**
   * A value of an earlier step's answer: at a JSON pointer into its body, in a header such as
   * `etag`, or at the end of its `location`.
   */
  | {
      readonly kind: "taken";
      readonly step: string;
      readonly from: string;
      readonly isLastSegment?: boolean;
      /** That value is a link, and this query parameter of it is meant. */
      readonly parameter?: string;
    };

export type ScenarioInput =
  /** As JSON text, which keeps large integers exact. */
  | { readonly kind: "literal"; readonly json: string }
  | Variable
  | {
      readonly kind: "joined";
      /** Each text is as inside a JSON string, since many readers refuse half a surrogate pair. */
      readonly parts: readonly (string | Variable)[];
      readonly isNumber?: boolean;
    };

/** One request. It holds no credential, and no id of any one server. */
export interface Step {
  readonly id: string;
  /** Its method and path, as the document has them. */
  readonly operation: string;
  /** The method that is sent, which differs only for an undeclared one. */
  readonly method: string;
  /** The name of the case, which says what credentials it carries. */
  readonly name: string;
  readonly expectedStatus: number;
  readonly caller?: "other" | "anonymous";
  readonly mediaType: string | null;
  /** Whether the body is JSON that goes as text under another media type. */
  readonly isBodyText?: boolean;
  /** The pause before it, for a server that may lag. */
  readonly waitSeconds?: number;
  /** By `path`, `query`, `header`, `cookie` or `body`, and then a JSON pointer. */
  readonly inputs: Readonly<Record<string, ScenarioInput>>;
}

/** What the last step's answer is like for as long as the bug is there. */
export type Symptom =
  /** A 5xx, or no answer. */
  | { readonly kind: "failure" }
  | { readonly kind: "success" }
  | { readonly kind: "status"; readonly status: number }
  /** A success whose body has all of `shows` in this order, and none of `lacks`. */
  | {
      readonly kind: "content";
      readonly shows: readonly ScenarioInput[];
      readonly lacks: readonly ScenarioInput[];
      /** A step that has to have been refused. */
      readonly refused?: string;
    }
  /** A read that shows, or does not, what the step `write` had at the JSON pointer `field`. */
  | {
      readonly kind: "stored";
      readonly write: string;
      readonly field: string;
      readonly isStored: boolean;
      readonly isRefused?: boolean;
    }
  /** A read that differs at a JSON pointer from that of the step `since`. */
  | { readonly kind: "changed"; readonly since: string; readonly pointer: string }
  /** The pages from the step `from` on have the items that the steps `shows` made, and none of `lacks`. */
  | {
      readonly kind: "listed";
      readonly from: string;
      readonly shows: readonly string[];
      readonly lacks: readonly string[];
      readonly isOrdered?: boolean;
    }
  /** A list with more than so many members. */
  | { readonly kind: "longer"; readonly than: number }
  /** The pages after the step `whole` repeat or lose one of its members. */
  | { readonly kind: "pages"; readonly whole: string; readonly isLinked: boolean }
  /** A success that has, or has not, this value at a JSON pointer. */
  | {
      readonly kind: "field";
      readonly pointer: string;
      readonly value: ScenarioInput;
      readonly isEqual: boolean;
    }
  /** The finding's own check sees it in the answer. */
  | { readonly kind: "inspection"; readonly rule: string; readonly part?: string };

/** The requests that show one finding, as plain data. */
export interface Scenario {
  readonly version: number;
  /** Each has to be accepted. */
  readonly setUp: readonly Step[];
  readonly steps: readonly Step[];
  readonly symptom: Symptom;
}
