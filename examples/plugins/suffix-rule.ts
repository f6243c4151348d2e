import { RuleValue, type SchemaValidationRule, type TestGenerationModule } from "openapi-testgen";

/** A string with `x-suffix: .png` has to end in `.png`. */
export const suffixRule: SchemaValidationRule = {
  id: "example.WrongSuffix",
  getRuleName: () => "Wrong Suffix",
  *apply(schema, context) {
    const suffix = schema["x-suffix"];
    if (typeof suffix !== "string" || suffix === "") {
      return;
    }
    const valid = String(context.values.generate(schema));
    // Another last letter keeps the length, so the value breaks nothing else.
    yield new RuleValue(
      this.getRuleName(),
      valid.slice(0, -1) + (suffix.endsWith("x") ? "y" : "x"),
    );
  },
};

export default {
  id: "suffix",
  extraSimpleSchemaRules: () => [suffixRule],
} satisfies TestGenerationModule;
