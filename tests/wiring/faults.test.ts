import { describe, expect, test } from "bun:test";
import {
  AUTH_RULE,
  createContainer,
  LOGGER,
  OPERATION_PROVIDER,
  Outcome,
  PARAMETER_PROVIDER,
  REQUEST_BODY_PROVIDER,
  SCHEMA_RULE,
  TEST_SUITE_GENERATOR,
  VALUE_PROVIDER,
} from "../../src/index.ts";
import { documentWith } from "../support/generate.ts";
import { generateWith, markRule, provider, valueProvider } from "./parts.ts";

const boom = () => {
  throw new Error("boom");
};
const configured = (configure) => ({ modules: [{ id: "acme", configure }] });
const { names: usual } = await generateWith({});

describe("a part that fails is named, and every other case is made", () => {
  const rule = (apply) => markRule("x", { apply });
  const providing = (provideTestCases) => ({ id: "x", provideTestCases });

  test.each([
    ["rule", SCHEMA_RULE, rule(boom), " at #/paths/~1things/post/parameters/0/schema: boom"],
    ["rule", SCHEMA_RULE, rule(() => ["text"]), "apply must yield RuleValues"],
    ["rule", SCHEMA_RULE, rule(() => {}), "apply must be a generator, or return an array"],
    ["rule", SCHEMA_RULE, rule(async () => boom()), "it cannot be async"],
    ["value provider", VALUE_PROVIDER, { id: "x", provide: boom }, "boom"],
    ["auth rule", AUTH_RULE, { ...rule(boom), decide: () => true }, "boom"],
    ["auth rule", AUTH_RULE, { ...rule(() => []), decide: boom }, "boom"],
    [
      "auth rule",
      AUTH_RULE,
      { ...rule(() => [{ name: "a" }]), decide: () => true },
      "a case has no method, path",
    ],
    ["operation provider", OPERATION_PROVIDER, providing(boom), "boom"],
    ["parameter provider", PARAMETER_PROVIDER, providing(() => []), "must give an Outcome"],
    [
      "request body provider",
      REQUEST_BODY_PROVIDER,
      providing(async () => Outcome.of([])),
      "it cannot be async",
    ],
  ])("%s %#", async (noun, token, part, cause) => {
    const { names, errors, report } = await generateWith(
      configured((scope) => scope.add(token, part)),
    );
    expect(errors).toHaveLength(1);
    expect(errors[0].toLowerCase()).toStartWith(`the ${noun} "x" of the module "acme" failed`);
    expect(errors[0]).toContain(cause);
    expect([names, report.operations.partial]).toEqual([usual, ["make"]]);
  });

  test("a provider's own errors are reported beside its cases", async () => {
    const error = { operation: "make", element: "operation", message: "half done" };
    const half = providing((_, context) =>
      Outcome.of(provider("x").provideTestCases(_, context).value, [error]),
    );
    const { names, errors } = await generateWith(
      configured((scope) => scope.add(OPERATION_PROVIDER, half)),
    );
    expect([names, errors]).toEqual([[...usual, "x"], ["half done"]]);
  });

  test("a broken reference is not blamed on the rule that met it", async () => {
    const schema = { type: "object", properties: { a: { $ref: "#/nowhere" } } };
    const document = documentWith({ requestBody: { content: { "application/json": { schema } } } });
    const curious = rule(({ properties }, { values }) =>
      values.generate(properties?.a ?? {}) ? [] : [],
    );
    const { errors } = await generateWith(
      { container: createContainer().add(SCHEMA_RULE, curious) },
      {},
      document,
    );
    expect(errors.join()).toContain("#/nowhere");
    expect(errors.join()).not.toContain('rule "x"');
  });
});

test.each([
  [boom, 'The suite generator of the module "acme" failed: boom'],
  [
    () => ({ testCases: [] }),
    "The suite generator must give an Outcome, as Outcome.of({ suite }).",
  ],
])("a suite generator that fails costs its operation %#", async (generate, message) => {
  const { errors, report } = await generateWith(
    configured((scope) => scope.replace(TEST_SUITE_GENERATOR, { generate })),
  );
  expect([errors, report.operations.failed]).toEqual([[message], ["make"]]);
});

describe("wrong wiring stops the run, and names its author", () => {
  test.each([
    [boom, 'The module "acme" failed: boom'],
    [async () => boom(), 'The module "acme" has an async configure.'],
    [
      (scope) => scope.add(SCHEMA_RULE, { id: "x" }),
      'The rule "x" of the module "acme" has no getRuleName method, no',
    ],
    [
      (scope) => scope.add(VALUE_PROVIDER, undefined),
      'The value provider of the module "acme" has no id, no provide',
    ],
    [
      (scope) => scope.add(SCHEMA_RULE, { useFactory: boom }),
      'Making the rule of the module "acme" failed: boom',
    ],
    [
      (scope) => scope.remove(VALUE_PROVIDER, "emial"),
      'provider "emial", which is not in the list. Did you mean "email"?',
    ],
    [
      (scope) => scope.add(LOGGER, provider("x")),
      'The module "acme" edits Symbol(openapi-testgen.Logger), which is no',
    ],
    [
      (scope) => scope.replace(TEST_SUITE_GENERATOR, {}),
      'The suite generator of the module "acme" has no generate',
    ],
    [
      (scope) =>
        scope
          .add(SCHEMA_RULE, markRule("a.X"))
          .add(SCHEMA_RULE, markRule("b.X"))
          .remove(SCHEMA_RULE, "X"),
      'The module "acme" names the rule "X", which could be a.X or b.X.',
    ],
    [
      (scope) => scope.register(VALUE_PROVIDER, { useValue: valueProvider("pattern") }),
      'The module "acme" adds the value provider "pattern", but openapi-testgen has already used that id.',
    ],
    [
      (scope) =>
        scope.add(
          SCHEMA_RULE,
          markRule("art.galushko.openapi.testgen.rules.composed.ArrayItemSchemaValidationRule"),
        ),
      "but openapi-testgen has already used that id.",
    ],
  ])("in configure %#", async (configure, message) => {
    await expect(generateWith(configured(configure))).rejects.toThrow(message);
  });

  const bringing = (id, extraSimpleSchemaRules) => ({ id, extraSimpleSchemaRules });
  test.each([
    [[bringing("a", boom)], 'The module "a" failed: boom'],
    [[bringing("a", markRule)], 'The module "a" must give its rules as an array.'],
    [
      [bringing("a"), bringing("a")],
      'The calling script adds the module "a", but it has already used that id.',
    ],
    [
      [bringing("a", () => [markRule()]), bringing("b", () => [markRule()])],
      'The module "b" adds the rule "acme.Mark", but the module "a" has already used that id.',
    ],
  ])("in what modules bring %#", async (modules, message) => {
    await expect(generateWith({ modules })).rejects.toThrow(message);
  });
});
