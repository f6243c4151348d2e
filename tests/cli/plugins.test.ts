import { describe, expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { runBinary, tempFolder } from "../support/cli.ts";
import { DOCUMENT } from "../wiring/parts.ts";

const rulePlugin = (
  id,
  apply = `(schema) => schema["x-mark"] ? [new RuleValue("${id}", "marked")] : []`,
) => `
  import { RuleValue } from "openapi-testgen";
  const rule = { id: "${id}", getRuleName: () => "${id}", apply: ${apply} };
  export default { id: import.meta.url, extraSimpleSchemaRules: () => [rule] };`;

async function generate(files, ...args) {
  const cwd = tempFolder({ "api.json": JSON.stringify(DOCUMENT), ...files });
  const result = await runBinary(["api.json", ...args], { cwd });
  const file = join(cwd, "generated/test-suites.json");
  const names = existsSync(file)
    ? (await Bun.file(file).json()).make.testCases.map(({ name }) => name)
    : undefined;
  return {
    ...result,
    names,
    custom: names?.flatMap((name) => /parameter: (my.*)/.exec(name)?.[1] ?? []),
  };
}

describe("the binary loads", () => {
  const files = {
    "a.ts": rulePlugin("myA"),
    "b.js": rulePlugin("myB"),
    "config.yaml": "plugins: [b.js]",
  };

  test("each --plugin once, with no node_modules", async () => {
    const { code, custom } = await generate(
      files,
      "--plugin",
      "a.ts",
      "--plugin",
      "b.js",
      "--plugin",
      "./a.ts",
    );
    expect([code, custom]).toEqual([0, ["myA", "myB"]]);
  });

  test("the plugins of the config, unless flags name others", async () => {
    expect((await generate(files, "--config-file", "config.yaml")).custom).toEqual(["myB"]);
    expect(
      (await generate(files, "--config-file", "config.yaml", "--plugin", "a.ts")).custom,
    ).toEqual(["myA"]);
  });

  test("plugins for the list of rules", async () => {
    const { stdout } = await runBinary(["rules", "--plugin", "a.ts"], { cwd: tempFolder(files) });
    expect(stdout).toMatch(/^myA +myA$/m);
  });

  test("a class with decorators, which imports tsyringe, a file and a package of its own", async () => {
    const { stderr, custom } = await generate(
      {
        "node_modules/words/package.json":
          '{ "name": "words", "type": "module", "exports": "./main.js" }',
        "node_modules/words/main.js": 'export const word = "myWord";',
        "rule.ts": `
          import "reflect-metadata";
          import { inject, injectable } from "tsyringe";
          import { OPTIONS, RuleValue, Schema } from "openapi-testgen";
          import { word } from "words";
          @injectable()
          export class Rule {
            id = "rule";
            constructor(@inject(OPTIONS) private options: { outputDir: string }) {}
            getRuleName() { return word + " " + this.options.outputDir; }
            *apply(schema: Schema) { if (schema["x-mark"]) yield new RuleValue(this.getRuleName(), "marked"); }
          }`,
        "plugin.ts": `
          import { SCHEMA_RULE } from "openapi-testgen";
          import { Rule } from "./rule";
          export default class { id = "p"; configure(container) { container.register(SCHEMA_RULE, Rule); } }`,
      },
      "--plugin=plugin.ts",
    );
    expect(custom, stderr).toEqual(["myWord generated"]);
  });

  test("no code that only a document, or a file that lies about, names", async () => {
    const trap =
      'require("node:fs").writeFileSync("ran", ""); export default { id: "t", configure() {} };';
    const { code, cwd, stderr } = await generate({
      "api.json": JSON.stringify({ ...DOCUMENT, plugins: ["trap.js"], "x-plugins": ["trap.js"] }),
      "trap.js": trap,
      "bunfig.toml": 'preload = ["./trap.js"]',
      "package.json": "{ broken",
      "tsconfig.json": '{ "extends": "./missing.json" }',
    });
    expect([code, existsSync(join(cwd, "ran"))]).toEqual([0, false]);
    expect(stderr).toStartWith("Operations:");
  });
});

describe("a plugin is named", () => {
  test.each([
    ["that is missing", undefined, "there is no such file."],
    ["with a syntax error", "export default {\n  id: ;", /Unexpected .* \(.*p\.ts:2:7\)/],
    ["that throws as it loads", 'throw new Error("boom")', "boom"],
    ["whose import is missing", 'import "./gone.ts"', "gone.ts"],
    [
      "that imports an unknown name",
      'import { Gone } from "openapi-testgen"; export default Gone',
      "Gone",
    ],
    ["without a default export", "export const id = 1", "its default export must be a module"],
    [
      "with a list for a method",
      'export default { id: "p", extraAuthRules: [] }',
      "its extraAuthRules must be a function.",
    ],
  ])("%s", async (_, source, cause) => {
    const { code, stderr, names } = await generate(
      source ? { "p.ts": source } : {},
      "--plugin",
      "p.ts",
    );
    expect(stderr).toStartWith("error: Cannot load the plugin p.ts: ");
    expect(stderr).toMatch(cause);
    expect([code, names, stderr.trim().split("\n").length]).toEqual([1, undefined, 1]);
  });

  test("that reuses an id", async () => {
    const { code, stderr } = await generate(
      { "a.ts": rulePlugin("x"), "b.ts": rulePlugin("x") },
      "--plugin=a.ts",
      "--plugin=b.ts",
    );
    expect(stderr).toBe(
      'error: The plugin b.ts adds the rule "x", but the plugin a.ts has already used that id.\n',
    );
    expect(code).toBe(2);
  });

  test("whose rule throws, while the other rules go on", async () => {
    const files = {
      "a.ts": rulePlugin("x", '() => { throw new Error("boom"); }'),
      "b.ts": rulePlugin("myB"),
    };
    const refused = await generate(files, "--plugin=a.ts", "--plugin=b.ts");
    expect(refused.stderr).toMatch(
      /error: make: the rule "x" of the plugin a.ts failed at #\/paths.*: boom/,
    );
    expect([refused.code, refused.names]).toEqual([1, undefined]);
    const kept = await generate(files, "--plugin=a.ts", "--plugin=b.ts", "--always-write-test");
    expect([kept.code, kept.custom]).toEqual([0, ["myB"]]);
  });

  test("whose generator throws, and nothing is left behind", async () => {
    const source = `
      import { ARTIFACT_GENERATOR } from "openapi-testgen";
      const generate = async (_, { files }) => { files.write("half.txt", "half"); throw new Error("boom"); };
      export default { id: "p", configure: (container) => container.add(ARTIFACT_GENERATOR, { id: "g", generate }) };`;
    const { code, stderr, cwd } = await generate(
      { "p.ts": source },
      "--plugin=p.ts",
      "--generator=g",
      "--log-level=DEBUG",
    );
    expect(stderr).toContain('error: The generator "g" of the plugin p.ts failed: boom\n');
    expect(stderr).toMatch(/at .*p\.ts:3/);
    expect([code, existsSync(join(cwd, "generated"))]).toEqual([1, false]);
  });
});

test("run takes a plugin's rule, credential source and reporter", async () => {
  using server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    fetch({ url, headers }) {
      if (headers.get("x-key") !== "from-vault") {
        return new Response(null, { status: 401 });
      }
      return new Response(null, { status: url.includes("marked") ? 200 : 400 });
    },
  });
  const source = `
    import { CREDENTIAL_SOURCE, REPORTER } from "openapi-testgen";
    const failed = ({ operations }) => operations[0].cases.filter(({ verdict }) => verdict === "failed");
    export default {
      id: "p",
      configure: (container) => container
        .add(CREDENTIAL_SOURCE, { id: "vault", provide: async () => "from-vault" })
        .replace(REPORTER, { id: "json", render: (report) => failed(report).map(({ name }) => name) }),
    };`;
  const cwd = tempFolder({
    "api.json": JSON.stringify(DOCUMENT),
    "a.ts": rulePlugin("myA"),
    "p.ts": source,
  });
  const args = [
    "run",
    "api.json",
    `--base-url=${server.url}`,
    "--plugin=a.ts",
    "--plugin=p.ts",
    "--report=json=failed.txt",
  ];
  const { code, stderr } = await runBinary(args, { cwd });
  expect(code, stderr).toBe(1);
  expect(await Bun.file(join(cwd, "failed.txt")).text()).toBe("Invalid Query p parameter: myA");
});
