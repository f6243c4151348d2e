import { describe, expect, test } from "bun:test";
import { container as globalContainer, injectAll, Lifecycle, singleton } from "tsyringe";
import {
  ARTIFACT_GENERATOR,
  AUTH_RULE,
  BUILT_IN_RULES,
  BuiltInRules,
  createContainer,
  DefaultTestSuiteGenerator,
  inject,
  injectable,
  LOGGER,
  MODULE,
  OPERATION_PROVIDER,
  OPTIONS,
  Outcome,
  PARAMETER_PROVIDER,
  REQUEST_BODY_PROVIDER,
  SCHEMA_RULE,
  TEST_SUITE_GENERATOR,
  VALUE_PROVIDER,
} from "../../src/index.ts";
import { createBasicTestCase } from "../../src/testing.ts";
import { EXTENSION_POINTS } from "../../src/wiring/extension-points.ts";
import { generateWith, idsIn, markRule, provider, valueProvider } from "./parts.ts";

const USUAL_VALUES =
  "enum const uuid email date date-time pattern plain-string number boolean".split(" ");
const LISTS = [...EXTENSION_POINTS]
  .filter(([, { isSingle }]) => !isSingle)
  .map(([token, point]) => [point.noun, token, point]);

describe.each(LISTS)("the list of %ss", (_, token, { methods }) => {
  const part = (id) => ({ id, ...Object.fromEntries(methods.map((name) => [name, () => []])) });
  // Some lists have no built-in member, and these tests need one to edit.
  const createFilled = () =>
    idsIn(createContainer(), token).length === 0
      ? createContainer().add(token, part("own"))
      : createContainer();
  const usual = idsIn(createFilled(), token);
  const [first, ...rest] = usual;

  test("resolves with every dependency of its members", () => {
    const members = createFilled().resolveAll(token);
    expect(members.length).toBeGreaterThan(0);
    for (const member of members) {
      expect(Object.keys(member).filter((key) => member[key] === undefined)).toEqual([]);
    }
  });

  test("takes an addition, at a place if one is given", () => {
    const container = createFilled()
      .add(token, part("a"), { after: first })
      .add(token, part("b"), { before: first });
    expect(idsIn(container, token)).toEqual(["b", first, "a", ...rest]);
  });

  test("loses a member, and its id is free again", () => {
    const container = createFilled().remove(token, first);
    expect(idsIn(container, token)).toEqual(rest);
    expect(idsIn(container.add(token, part(first)), token).sort()).toEqual(usual.toSorted());
  });

  test("keeps the place of a member that is replaced", () => {
    expect(idsIn(createFilled().replace(token, first, part("a")), token)).toEqual(["a", ...rest]);
  });

  test("is reordered", () => {
    const container = createFilled()
      .add(token, part("a"))
      .add(token, part("b"))
      .reorder(token, "b", first, "a");
    expect(idsIn(container, token)).toEqual(["b", first, "a", ...rest]);
  });
});

describe("value providers", () => {
  test("have their documented order, and extra ones come first as they were added", () => {
    const container = createContainer()
      .add(VALUE_PROVIDER, valueProvider("b"))
      .add(MODULE, { id: "m", schemaValueProviders: () => [valueProvider("a")] })
      .register(VALUE_PROVIDER, { useValue: valueProvider("c") });
    expect(idsIn(container, VALUE_PROVIDER)).toEqual(["a", "b", "c", ...USUAL_VALUES]);
  });

  test("are ordered by exampleValues.providers", async () => {
    const container = createContainer().add(VALUE_PROVIDER, valueProvider("mine"));
    const valueWith = async (providers) => {
      const { cases } = await generateWith(
        { container },
        { includeValidCase: true, exampleValues: { providers } },
      );
      return cases.find(({ rule }) => rule === null).queryParams.p;
    };
    expect(await valueWith(undefined)).toBe("mine");
    expect(await valueWith(["plain-string", "mine", "number"])).toBe("a");
  });

  test("lose pattern with its module, as the rules do", () => {
    const container = createContainer().remove(MODULE, "pattern-support");
    expect(idsIn(container, VALUE_PROVIDER)).toEqual(USUAL_VALUES.filter((id) => id !== "pattern"));
    expect(idsIn(container, SCHEMA_RULE)).not.toContain("InvalidPatternSchemaValidationRule");
  });
});

describe("edits reach the suites", () => {
  test("of rules and providers", async () => {
    const container = createContainer()
      .remove(OPERATION_PROVIDER, "AuthTestCaseProviderForOperation")
      .remove(SCHEMA_RULE, "InvalidTypeValidationRule", "IntegerBreakingSchemaValidationRule")
      .add(SCHEMA_RULE, markRule())
      .replace(PARAMETER_PROVIDER, "MissedRequiredParameterTestProvider", provider("mine"))
      .add(REQUEST_BODY_PROVIDER, provider("body"));
    const { names, cases } = await generateWith({ container });
    expect(names).toContain("Invalid Query p parameter: acme.Mark");
    expect(names.join()).not.toMatch(
      /security|Invalid Type|Integer Breaking|Missed Required Query/,
    );
    expect(cases.filter(({ name, rule }) => name === rule).map(({ name }) => name)).toEqual([
      "body",
      "mine",
    ]);
  });

  test("a member is replaced by one with its id", async () => {
    const [{ id }] = createContainer().resolveAll(AUTH_RULE);
    const container = createContainer().replace(AUTH_RULE, markRule(id, { decide: () => false }));
    expect((await generateWith({})).names).toContain("No security values provided");
    expect((await generateWith({ container })).names).not.toContain("No security values provided");
  });

  test("BuiltInRules is replaced", async () => {
    class Fewer extends BuiltInRules {
      simpleSchemaValidationRules = () => [markRule()];
      authValidationRules = () => [];
    }
    const { names } = await generateWith({
      container: createContainer().replace(BUILT_IN_RULES, Fewer),
    });
    expect(names.filter((name) => /:|security/.test(name) && !name.includes("Malformed"))).toEqual([
      "Invalid Query p parameter: acme.Mark",
    ]);
  });

  test("the suite generator is replaced by one that gives only a suite", async () => {
    const container = createContainer().replace(TEST_SUITE_GENERATOR, {
      generate({ name, method, path }) {
        const testCases = ["b", "a"].map((p) =>
          createBasicTestCase({ name: p, method, path, queryParams: { p } }),
        );
        return Outcome.of({ suite: { operationName: name, method, path, testCases } });
      },
    });
    const { cases, encode, report } = await generateWith({ container });
    expect(cases.map((testCase) => encode(testCase).url)).toEqual(["/things?p=a", "/things?p=b"]);
    expect(report).toMatchObject({
      cases: 2,
      coverage: { covered: 0 },
      operations: { successful: ["make"] },
    });
  });

  test("the suite generator is extended, with no decorator", async () => {
    class OnlyAuth extends DefaultTestSuiteGenerator {
      generate(operation, document) {
        const { value } = super.generate(operation, document);
        const testCases = value.suite.testCases.filter(
          ({ expectedStatusCode }) => expectedStatusCode === 401,
        );
        return Outcome.of({ ...value, suite: { ...value.suite, testCases } });
      }
    }
    const { names } = await generateWith({
      container: createContainer().replace(TEST_SUITE_GENERATOR, OnlyAuth),
    });
    expect(names).toEqual([
      "Forged X-Key API key security",
      "Invalid X-Key API key security",
      "No security values provided",
    ]);
  });

  test("the suite generator is wrapped by one that injects it", async () => {
    @injectable()
    class WithoutBody {
      constructor(@inject(DefaultTestSuiteGenerator) usual) {
        this.generate = (operation, document) => {
          const { suite } = usual.generate(operation, document).value;
          return Outcome.of({
            suite: {
              ...suite,
              testCases: suite.testCases.filter(({ name }) => !name.includes("Body")),
            },
          });
        };
      }
    }
    const { names } = await generateWith({
      container: createContainer().replace(TEST_SUITE_GENERATOR, WithoutBody),
    });
    expect(names).toContain("Missed Required Query Parameter p");
    expect(names.join()).not.toContain("Body");
  });

  test("a module configures the run, not the container, and may add another", async () => {
    const inner = {
      id: "inner",
      configure: (scope) => scope.add(OPERATION_PROVIDER, provider("deep")),
    };
    const container = createContainer().add(MODULE, {
      id: "outer",
      configure: (scope) => scope.add(MODULE, inner),
    });
    for (const _ of [1, 2]) {
      expect((await generateWith({ container })).names).toContain("deep");
    }
    expect(idsIn(container, OPERATION_PROVIDER)).not.toContain("deep");
  });
});

describe("plain tsyringe", () => {
  test("registers a class that injects, and a factory", async () => {
    @injectable()
    class Injected {
      constructor(@inject(OPTIONS) options, @inject("word") word) {
        Object.assign(this, provider(`${word} ${options.testGenerationSettings.maxErrors}`));
      }
    }
    const container = createContainer()
      .register("word", { useValue: "hello" })
      .register(OPERATION_PROVIDER, { useClass: Injected })
      .add(OPERATION_PROVIDER, { useFactory: (scope) => provider(scope.resolve("word")) });
    const { names } = await generateWith({ container }, { maxErrors: 7 });
    expect(names).toEqual(
      expect.arrayContaining(["hello 7", "hello", "No security values provided"]),
    );
  });

  test("keeps a singleton across runs, and makes anything else once for each", async () => {
    const made = [];
    const counted = (id) =>
      class {
        constructor() {
          made.push(id);
          Object.assign(this, provider(id));
        }
      };
    const container = createContainer()
      .register(PARAMETER_PROVIDER, counted("once"), { lifecycle: Lifecycle.Singleton })
      .add(PARAMETER_PROVIDER, counted("each"));
    for (const _ of [1, 2]) {
      await generateWith({ container });
    }
    expect(made).toEqual(["once", "each", "each"]);
  });

  test("registers by its other methods too", () => {
    const [one, two] = ["one", "two"].map(
      (id) =>
        class {
          id = id;
          provideTestCases() {}
        },
    );
    const container = createContainer()
      .registerInstance(OPERATION_PROVIDER, provider("instance"))
      .registerType(OPERATION_PROVIDER, one)
      .registerSingleton(two)
      .registerType(OPERATION_PROVIDER, "alias")
      .registerSingleton("alias", two);
    expect(idsIn(container, OPERATION_PROVIDER).slice(-3)).toEqual(["instance", "one", "two"]);
    expect(container.createChildContainer().resolve(two)).toBe(container.resolve(two));
  });

  test("injects a list as it was edited, even an empty one, and a factory gets a container that can edit", () => {
    @injectable()
    class Holder {
      constructor(@injectAll(AUTH_RULE) rules) {
        this.rules = rules;
      }
    }
    const container = createContainer().register("scope", { useFactory: (scope) => scope });
    const child = container.createChildContainer();
    child.resolve("scope").remove(AUTH_RULE, ...idsIn(container, AUTH_RULE));
    expect(child.resolve(Holder).rules).toEqual([]);
    expect(container.resolve(Holder).rules).toEqual(container.resolveAll(AUTH_RULE));
    expect(() => container.resolve(AUTH_RULE)).toThrow("is a list");
  });

  test("makes the built-in rules and value providers", () => {
    for (const token of [AUTH_RULE, SCHEMA_RULE, VALUE_PROVIDER]) {
      const [first] = createContainer().resolveAll(token);
      const container = createContainer().register(first.constructor, { useValue: first });
      expect(container.resolveAll(token)[0]).toBe(first);
    }
  });

  test("adds in a child without hiding the parent's list, or changing it", () => {
    const parent = createContainer();
    const usual = idsIn(parent, OPERATION_PROVIDER);
    const child = parent
      .createChildContainer()
      .register(OPERATION_PROVIDER, { useValue: provider("a") });
    expect([idsIn(child, OPERATION_PROVIDER), idsIn(parent, OPERATION_PROVIDER)]).toEqual([
      [...usual, "a"],
      usual,
    ]);
  });
});

test("two containers share nothing, with each other or with tsyringe's global one", () => {
  globalContainer.register("global", { useValue: 1 });
  const [edited, plain] = [createContainer(), createContainer()];
  const logger = { ...console };
  edited.remove(ARTIFACT_GENERATOR, "har").replace(LOGGER, logger);
  expect(idsIn(plain, ARTIFACT_GENERATOR)).toContain("har");
  expect([edited.resolve(LOGGER) === logger, plain.resolve(LOGGER) === logger]).toEqual([
    true,
    false,
  ]);
  expect(edited.resolveAll(SCHEMA_RULE)[0]).not.toBe(plain.resolveAll(SCHEMA_RULE)[0]);
  expect(plain.isRegistered("global", true)).toBe(false);
  expect(() => plain.resolve("global")).toThrow("global");
});

test("a class that is a singleton in the global container is made anew for each of ours", () => {
  @singleton()
  class Counter {}
  @injectable()
  class Holder {
    constructor(@inject(Counter) counter) {
      this.counter = counter;
    }
  }
  const [first, second] = [1, 2].map(
    () => createContainer().register("holder", Holder).resolve("holder").counter,
  );
  expect(first).toBeInstanceOf(Counter);
  expect(first).not.toBe(second);
});
