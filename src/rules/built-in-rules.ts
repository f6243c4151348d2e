import { container as globalContainer, type InjectionToken, inject, injectable } from "tsyringe";
import { sortedBy } from "../data/collections.ts";
import { RESOLVER, type Resolver } from "../model/resolver.ts";
import { token } from "../model/token.ts";
import { AllSecurityMissedAuthValidationRule } from "./auth/all-security-missed.ts";
import {
  ForgedCredentialAuthValidationRule,
  UnsignedTokenAuthValidationRule,
  WrongPasswordAuthValidationRule,
} from "./auth/forged-credentials.ts";
import { IncorrectScopesAuthValidationRule } from "./auth/incorrect-scopes.ts";
import { InsufficientScopesAuthValidationRule } from "./auth/insufficient-scopes.ts";
import { InvalidSecurityValuesAuthValidationRule } from "./auth/invalid-security-values.ts";
import { MissingSecurityValuesAuthValidationRule } from "./auth/missing-security-values.ts";
import type { AuthValidationRule } from "./auth-rule.ts";
import { ArrayItemSchemaValidationRule } from "./composed/array-item.ts";
import { BranchSchemaValidationRule } from "./composed/branch.ts";
import { ConditionalSchemaValidationRule } from "./composed/conditional.ts";
import { ObjectItemSchemaValidationRule } from "./composed/object-item.ts";
import { AboveMaxContainsSchemaValidationRule } from "./schema/above-max-contains.ts";
import { AboveMaxItemsArraySchemaValidationRule } from "./schema/above-max-items-array.ts";
import { AboveMaxPropertiesSchemaValidationRule } from "./schema/above-max-properties.ts";
import { BelowIntegerFormatSchemaValidationRule } from "./schema/below-integer-format.ts";
import { BelowMinContainsSchemaValidationRule } from "./schema/below-min-contains.ts";
import { BelowMinItemsArraySchemaValidationRule } from "./schema/below-min-items-array.ts";
import { BelowMinPropertiesSchemaValidationRule } from "./schema/below-min-properties.ts";
import { DateSchemaValidationRule } from "./schema/date.ts";
import { DateTimeSchemaValidationRule } from "./schema/date-time.ts";
import { ForbiddenValueSchemaValidationRule } from "./schema/forbidden-value.ts";
import { IntegerBreakingSchemaValidationRule } from "./schema/integer-breaking.ts";
import { InvalidConstValueSchemaValidationRule } from "./schema/invalid-const-value.ts";
import { InvalidEnumValueSchemaValidationRule } from "./schema/invalid-enum-value.ts";
import { InvalidPropertyNameSchemaValidationRule } from "./schema/invalid-property-name.ts";
import { InvalidTypeValidationRule } from "./schema/invalid-type.ts";
import { MissedContainedItemSchemaValidationRule } from "./schema/missed-contained-item.ts";
import { MissedDependentPropertySchemaValidationRule } from "./schema/missed-dependent-property.ts";
import { MissedRequiredObjectPropertiesSchemaValidationRule } from "./schema/missed-required-object-properties.ts";
import { MultipleOfBreakingSchemaValidationRule } from "./schema/multiple-of-breaking.ts";
import { NonUniqueItemsArraySchemaValidationRule } from "./schema/non-unique-items-array.ts";
import { NullForRequiredPropertySchemaValidationRule } from "./schema/null-for-required-property.ts";
import { OutOfFormatRangeSchemaValidationRule } from "./schema/out-of-format-range.ts";
import { OutOfMaximumBoundaryNumberSchemaValidationRule } from "./schema/out-of-maximum-boundary-number.ts";
import { OutOfMaximumLengthStringSchemaValidationRule } from "./schema/out-of-maximum-length-string.ts";
import { OutOfMinimumBoundaryNumberSchemaValidationRule } from "./schema/out-of-minimum-boundary-number.ts";
import { OutOfMinimumLengthStringSchemaValidationRule } from "./schema/out-of-minimum-length-string.ts";
import { UnexpectedAdditionalItemSchemaValidationRule } from "./schema/unexpected-additional-item.ts";
import { UnexpectedAdditionalPropertySchemaValidationRule } from "./schema/unexpected-additional-property.ts";
import { WrongInt32FormatSchemaValidationRule } from "./schema/wrong-int32-format.ts";
import { WrongInt64FormatSchemaValidationRule } from "./schema/wrong-int64-format.ts";
import { wrongStringFormatRules } from "./schema/wrong-string-format.ts";
import type { ComposedSchemaValidationRule, SimpleSchemaValidationRule } from "./schema-rule.ts";

const SIMPLE_SCHEMA_RULES: readonly InjectionToken<SimpleSchemaValidationRule>[] = [
  AboveMaxContainsSchemaValidationRule,
  AboveMaxItemsArraySchemaValidationRule,
  AboveMaxPropertiesSchemaValidationRule,
  BelowIntegerFormatSchemaValidationRule,
  BelowMinContainsSchemaValidationRule,
  BelowMinItemsArraySchemaValidationRule,
  BelowMinPropertiesSchemaValidationRule,
  DateTimeSchemaValidationRule,
  DateSchemaValidationRule,
  ForbiddenValueSchemaValidationRule,
  IntegerBreakingSchemaValidationRule,
  InvalidConstValueSchemaValidationRule,
  InvalidEnumValueSchemaValidationRule,
  InvalidPropertyNameSchemaValidationRule,
  InvalidTypeValidationRule,
  MissedContainedItemSchemaValidationRule,
  MissedDependentPropertySchemaValidationRule,
  MissedRequiredObjectPropertiesSchemaValidationRule,
  MultipleOfBreakingSchemaValidationRule,
  NonUniqueItemsArraySchemaValidationRule,
  NullForRequiredPropertySchemaValidationRule,
  OutOfFormatRangeSchemaValidationRule,
  OutOfMaximumBoundaryNumberSchemaValidationRule,
  OutOfMaximumLengthStringSchemaValidationRule,
  OutOfMinimumBoundaryNumberSchemaValidationRule,
  OutOfMinimumLengthStringSchemaValidationRule,
  UnexpectedAdditionalItemSchemaValidationRule,
  UnexpectedAdditionalPropertySchemaValidationRule,
  WrongInt32FormatSchemaValidationRule,
  WrongInt64FormatSchemaValidationRule,
];

/** In the order of their ids. */
const AUTH_RULES: readonly InjectionToken<AuthValidationRule>[] = [
  AllSecurityMissedAuthValidationRule,
  IncorrectScopesAuthValidationRule,
  InsufficientScopesAuthValidationRule,
  InvalidSecurityValuesAuthValidationRule,
  MissingSecurityValuesAuthValidationRule,
  ForgedCredentialAuthValidationRule,
  UnsignedTokenAuthValidationRule,
  WrongPasswordAuthValidationRule,
];

const COMPOSED_RULES: readonly InjectionToken<ComposedSchemaValidationRule>[] = [
  ArrayItemSchemaValidationRule,
  ObjectItemSchemaValidationRule,
  BranchSchemaValidationRule,
  ConditionalSchemaValidationRule,
];

/** The one list of the rules that come with the tool. */
@injectable()
export class BuiltInRules {
  /** @internal */
  private readonly resolver: Resolver;

  /** @internal Users call it with no argument. */
  constructor(@inject(RESOLVER) resolver: Resolver = globalContainer) {
    this.resolver = resolver;
  }

  /** The rules that look at one schema node, in the order of their ids. */
  simpleSchemaValidationRules(): SimpleSchemaValidationRule[] {
    const rules = SIMPLE_SCHEMA_RULES.map((Rule) => this.resolver.resolve(Rule));
    return sortedBy([...rules, ...wrongStringFormatRules()], ({ id }) => id);
  }

  /** The rules about credentials, in the order of their ids. */
  authValidationRules(): AuthValidationRule[] {
    return AUTH_RULES.map((Rule) => this.resolver.resolve(Rule));
  }
}

/** The built-in rules of a container. */
export const BUILT_IN_RULES = token<BuiltInRules>("BuiltInRules");

export function composedRules(resolver: Resolver): ComposedSchemaValidationRule[] {
  return COMPOSED_RULES.map((Rule) => resolver.resolve(Rule));
}
