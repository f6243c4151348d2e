import { expect } from "bun:test";
import { cpSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { fixture, ROOT, tempFolder } from "../../tests/support/cli.ts";

/** The folder that `scripts/release.ts` filled. */
export const RELEASE = process.env.RELEASE;

export const tool = (name) => realpathSync(Bun.which(name));
export const TSC = [tool("node"), join(ROOT, "node_modules/typescript/bin/tsc")];
export const DENO_PERMISSIONS = ["--no-prompt", "--allow-read", "--allow-write", "--allow-env"];

/** Gives the standard output of a command that has to succeed. */
export async function run(command, cwd, env = {}) {
  const child = Bun.spawn(command, {
    cwd,
    env: { ...process.env, NO_COLOR: "1", ...env },
    stderr: "pipe",
  });
  const [stdout, stderr, code] = await Promise.all([
    child.stdout.text(),
    child.stderr.text(),
    child.exited,
  ]);
  expect(code, `${command.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** A folder outside the checkout, with the documents and the examples. */
export function project(files = {}) {
  const folder = tempFolder({ "shop.yaml": readFileSync(fixture("shop.yaml")), ...files });
  for (const name of ["gallery.yaml", "plugins", "library"]) {
    cpSync(join(ROOT, "examples", name), join(folder, name), { recursive: true });
  }
  return folder;
}

const PLUGINS = ["suffix-rule", "unsigned-token-rule", "currency-values"].map(
  (name) => `plugins/${name}.ts`,
);

/** The main job, then what needs the embedded templates, the YAML writer and the loading of plugins. */
const JOBS = [
  { specFile: "shop.yaml", outputDir: "out/suites" },
  { specFile: "shop.yaml", outputDir: "out/har", generator: "har" },
  { specFile: "shop.yaml", outputDir: "out/java", generator: "template" },
  {
    specFile: "gallery.yaml",
    outputDir: "out/plugins",
    generatorOptions: { format: "YAML" },
    plugins: PLUGINS,
  },
];

/** Does every job with a command line, and gives the hash of each file. */
export async function outputOfCommand(command, env = {}) {
  const folder = project(
    Object.fromEntries(JOBS.map((job, i) => [`${i}.json`, JSON.stringify(job)])),
  );
  for (const i of JOBS.keys()) {
    await run([...command, "--config-file", `${i}.json`], folder, env);
  }
  return hashesIn(folder);
}

/** A script that does every job with the library. Node cannot import TypeScript, so it gets the plugins compiled. */
export function libraryScript(specifier) {
  return `
    import { TestGenerationRunner } from "${specifier}";
    for (const job of ${JSON.stringify(JOBS).replaceAll('.ts"', '.mjs"')}) {
      await new TestGenerationRunner().write(undefined, job);
    }`;
}

export function compiledPlugins(specifier) {
  const transpiler = new Bun.Transpiler({ loader: "ts", trimUnusedImports: true });
  return Object.fromEntries(
    PLUGINS.map((name) => {
      const code = transpiler.transformSync(readFileSync(join(ROOT, "examples", name), "utf8"));
      return [name.replace(/ts$/, "mjs"), code.replace('"openapi-testgen"', `"${specifier}"`)];
    }),
  );
}

export function hashesIn(folder) {
  const out = join(folder, "out");
  const names = readdirSync(out, { recursive: true }).filter((name) =>
    statSync(join(out, name)).isFile(),
  );
  return Object.fromEntries(
    names.sort().map((name) => [name, Bun.SHA256.hash(readFileSync(join(out, name)), "hex")]),
  );
}

export const BINARY = join(RELEASE, `openapi-testgen-${process.platform}-${process.arch}`);

/** What the binary writes with an empty `PATH`. Every other way has to give the same bytes. */
export const EXPECTED = await outputOfCommand([BINARY], { PATH: tempFolder() });

/** A script that compiles only with full types: each line after a directive has to be refused. */
export const typedScript = (index, testing) => `
  import { createContainer, generateSuites, OPTIONS, RuleValue, SCHEMA_RULE, type SchemaValidationRule } from "${index}";
  import { createTestContext } from "${testing}";

  const rule: SchemaValidationRule = {
    id: "a",
    getRuleName: () => "A",
    apply: (schema, { values }) => [new RuleValue("A", values.generate(schema))],
  };
  rule.apply({ type: "string" }, createTestContext());
  const container = createContainer().add(SCHEMA_RULE, rule);
  export const most: number = container.resolve(OPTIONS).testGenerationSettings.maxErrors;
  export const status: number | undefined = (await generateSuites("shop.yaml")).suites[0]?.testCases[0]?.expectedStatusCode;

  export function refused() {
    // @ts-expect-error: a rule needs its methods
    container.add(SCHEMA_RULE, { id: "b" });
    // @ts-expect-error: the setting is misspelt
    generateSuites("shop.yaml", { testGenerationSettings: { maxErorrs: 1 } });
    // @ts-expect-error: the member is internal
    createTestContext().ledger;
    // @ts-expect-error: the method is internal
    createTestContext().values.valid;
  }`;
