import { inject, injectAll, injectable } from "tsyringe";
import { OPTIONS, type TestGeneratorExecutionOptions } from "../config/config.ts";
import { RESOLVER, type Resolver } from "../model/resolver.ts";
import { AUTH_RULE, type AuthValidationRule } from "./auth-rule.ts";
import { boundaryRules } from "./boundary/boundary-rules.ts";
import { composedRules } from "./built-in-rules.ts";
import { namesId } from "./rule-ids.ts";
import {
  type ComposedSchemaValidationRule,
  SCHEMA_RULE,
  type SimpleSchemaValidationRule,
} from "./schema-rule.ts";

export interface Rules {
  readonly simple: readonly SimpleSchemaValidationRule[];
  readonly composed: readonly ComposedSchemaValidationRule[];
  readonly boundary: readonly SimpleSchemaValidationRule[];
  readonly auth: readonly AuthValidationRule[];
}

/** The rules of one run, from every source. */
@injectable()
export class RuleSet {
  readonly all: Rules;
  /** Those that the settings do not ignore. */
  readonly active: Rules;
  private readonly ignored: readonly string[];

  constructor(
    @inject(OPTIONS) options: TestGeneratorExecutionOptions,
    @injectAll(SCHEMA_RULE) simple: SimpleSchemaValidationRule[],
    @injectAll(AUTH_RULE) auth: AuthValidationRule[],
    @inject(RESOLVER) resolver: Resolver,
  ) {
    const { ignoreSchemaValidationRules, ignoreAuthValidationRules } =
      options.testGenerationSettings;
    this.all = { simple, composed: composedRules(resolver), boundary: boundaryRules(), auth };
    this.ignored = ignoreSchemaValidationRules;
    const isActive = ({ id }: { id: string }): boolean => !this.isIgnored(id);
    this.active = {
      simple: simple.filter(isActive),
      composed: this.all.composed.filter(isActive),
      boundary: this.all.boundary.filter(isActive),
      auth: auth.filter(({ id }) => !ignoreAuthValidationRules.some((name) => namesId(name, id))),
    };
  }

  /**
   * Whether `ignoreSchemaValidationRules` names a rule, or a provider whose id stands in its cases'
   * `rule`.
   */
  isIgnored(id: string): boolean {
    return this.ignored.some((name) => namesId(name, id));
  }
}
