import type { TestDataKey } from "../../config/test-data.ts";
import { findIn } from "../../data/collections.ts";
import { patternStrings } from "../../example-value/strings.ts";
import { stringFormat } from "../../schema/formats.ts";
import { admits } from "../../schema/types.ts";
import type { Schema } from "../../spec/schema.ts";
import { alternatives, withLiteral } from "../alternatives.ts";
import type { TestGenerationContext } from "../context.ts";
import { legacySchemaRuleId, schemaRuleId } from "../rule-ids.ts";
import type { RuleValue } from "../rule-value.ts";
import type { SimpleSchemaValidationRule } from "../schema-rule.ts";

/** One string format that has a single case. Its wrong text is a setting, or fixed. */
class WrongStringFormatSchemaValidationRule implements SimpleSchemaValidationRule {
  readonly keywords = ["format"];

  constructor(
    readonly id: string,
    private readonly label: string,
    private readonly format: string,
    private readonly wrong: { readonly key: TestDataKey } | string,
  ) {}

  getRuleName(): string {
    return `Wrong ${this.label} Format`;
  }

  *apply(schema: Schema, context: TestGenerationContext): Iterable<RuleValue> {
    if (schema.format !== this.format || !admits(schema, "string")) {
      return;
    }
    const nearer = (): Iterable<unknown> => this.listFittingTexts(schema, context);
    if (typeof this.wrong !== "string") {
      yield* withLiteral(this.getRuleName(), this.wrong.key, schema, context, nearer);
      return;
    }
    const isSettled = yield* alternatives(this.getRuleName(), [this.wrong]);
    if (!isSettled) {
      yield* alternatives(this.getRuleName(), nearer());
    }
  }

  /** Wrong texts that have a legal length, and match the pattern. */
  private *listFittingTexts(
    schema: Schema,
    { settings }: TestGenerationContext,
  ): Iterable<unknown> {
    const maxLength = Math.min(schema.maxLength ?? Infinity, settings.valueLimits.maxStringLength);
    const minLength = Math.max(schema.minLength ?? 0, 1);
    const isWrong = (text: string): boolean => stringFormat(this.format)?.lenient?.(text) === false;
    yield findIn(
      patternStrings(schema, { minLength, maxLength }, 0, settings.patternGeneration),
      isWrong,
    );
    if (minLength <= maxLength) {
      yield* ["z", "!"].map((char) => char.repeat(minLength)).filter(isWrong);
    }
  }
}

export function wrongStringFormatRules(): SimpleSchemaValidationRule[] {
  const Rule = WrongStringFormatSchemaValidationRule;
  return [
    new Rule(legacySchemaRuleId("WrongEmailFormat"), "Email", "email", {
      key: "invalidEmailValue",
    }),
    new Rule(legacySchemaRuleId("WrongUuidFormat"), "UUID", "uuid", { key: "invalidUuidValue" }),
    new Rule(schemaRuleId("WrongByteFormat"), "Byte", "byte", "!not*base64!"),
    new Rule(schemaRuleId("WrongDurationFormat"), "Duration", "duration", "not-a-duration"),
    new Rule(schemaRuleId("WrongHostnameFormat"), "Hostname", "hostname", "not a!hostname"),
    new Rule(schemaRuleId("WrongIpv4Format"), "IPv4", "ipv4", "192.0.2.256"),
    new Rule(schemaRuleId("WrongIpv6Format"), "IPv6", "ipv6", "2001:db8::g"),
    new Rule(schemaRuleId("WrongTimeFormat"), "Time", "time", "25:32:28Z"),
    new Rule(schemaRuleId("WrongUriFormat"), "URI", "uri", "not a uri"),
  ];
}
