import { token } from "../model/token.ts";
import type { Schema } from "../spec/schema.ts";
import type { TestGenerationContext } from "./context.ts";
import type { RuleValue } from "./rule-value.ts";

/** Offers values that break a schema. It is deterministic, and has no side effects. */
export interface SchemaValidationRule {
  readonly id: string;
  /**
   * The JSON Schema keywords that its values break; a value becomes a case only once that is
   * proved. The rule sees only the schemas that have one of them. A rule for what no validator
   * knows, such as an `x-` keyword, must leave them out, or it gets no case. Its values then only
   * have to be sendable.
   */
  readonly keywords?: readonly string[];
  getRuleName(): string;
  /** Yields nothing where the rule does not apply. The schema has its `allOf` members merged in. */
  apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue>;
}

/** A rule that looks at one node. It is applied in parameters and at every depth of a body. */
export type SimpleSchemaValidationRule = SchemaValidationRule;

/** The rules that look at one schema node, in order. */
export const SCHEMA_RULE = token<SimpleSchemaValidationRule>("SchemaValidationRule");

/** A property or an item, and the object or array around it. */
interface Inside {
  readonly key: string | number;
  /**
   * The object or array before a wrong value is put into it. It is valid wherever a valid one is
   * found.
   */
  base(): unknown;
}

/** A schema below another, to which every rule is applied in turn. */
export interface SchemaPart {
  readonly schema: Schema;
  /** Stands before the descriptions of its cases. */
  readonly prefix: string;
  /** Set where the part is about a property or an item. */
  readonly inside?: Inside;
  /** For a part about the same value: the branch or consequence that it adds, and its name. */
  readonly adds?: { readonly schema: Schema; readonly qualifier: string };
  /** Why it can have no cases, where that is plain. */
  readonly skipReason?: string;
}

/** Leads the other rules to the schemas below one. */
export interface ComposedSchemaValidationRule {
  readonly id: string;
  readonly keywords: readonly string[];
  getRuleName(): string;
  parts(schema: Schema, context: TestGenerationContext): Iterable<SchemaPart>;
}
