import { beforeAll, describe, expect, test } from "bun:test";
import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, tempFolder } from "../../tests/support/cli.ts";
import {
  compiledPlugins,
  EXPECTED,
  hashesIn,
  libraryScript,
  outputOfCommand,
  project,
  run,
  TSC,
  tool,
  typedScript,
} from "./outside.ts";

const NAME = "openapi-testgen";
const INSTALL = ["npm", "install", "--no-audit", "--no-fund", "--prefer-offline"];

/** Only Node and npm, and the system's own tools. */
function plainPath() {
  const folder = tempFolder();
  for (const name of ["node", "npm", "npx"]) {
    symlinkSync(tool(name), join(folder, name));
  }
  const hasBun = (place) => Bun.which("bun", { PATH: place }) !== null;
  return [folder, ...process.env.PATH.split(":").filter((place) => !hasBun(place))].join(":");
}
const env = { PATH: plainPath() };

/** The working tree as a repository of its own, so that what is tested is what the other ways were built from. */
async function repository() {
  const folder = tempFolder();
  const git = [
    "git",
    `--git-dir=${folder}/.git`,
    `--work-tree=${ROOT}`,
    "-c",
    "user.name=CI",
    "-c",
    "user.email=ci@example.com",
  ];
  await run(["git", "init", "--quiet"], folder);
  await run([...git, "add", "--all"], ROOT);
  await run(
    [...git, "commit", "--quiet", "--no-verify", "--no-gpg-sign", "--message=Snapshot"],
    ROOT,
  );
  await run(["git", "checkout", "--quiet", "HEAD", "--", "."], folder);
  return folder;
}
const source = await repository();
const gitUrl = `git+${pathToFileURL(source)}`;

const consumer = () =>
  project({
    "package.json": '{ "type": "module" }',
    "main.js": libraryScript(NAME),
    ...compiledPlugins(NAME),
  });

async function expectLibraryIn(folder) {
  await run(["node", "main.js"], folder, env);
  expect(hashesIn(folder)).toEqual(EXPECTED);
}

describe("the tarball of a fresh clone", () => {
  const folder = consumer();

  beforeAll(async () => {
    const [{ filename }] = JSON.parse(
      await run(["npm", "pack", "--json", "--pack-destination", folder], source, env),
    );
    await run([...INSTALL, `./${filename}`], folder, env);
  });

  test("holds the bundles and the manual, and brings no source and no other package", () => {
    expect(
      readdirSync(join(folder, "node_modules")).filter((name) => !name.startsWith(".")),
    ).toEqual([NAME]);
    expect(readdirSync(join(folder, "node_modules", NAME))).toEqual(
      expect.arrayContaining(["LICENSE", "dist", "docs"]),
    );
    expect(readdirSync(join(folder, "node_modules", NAME))).not.toContain("src");
  });

  test("gives the command", async () => {
    expect(await outputOfCommand([join(folder, "node_modules/.bin", NAME)], env)).toEqual(EXPECTED);
  });

  test("gives the library", () => expectLibraryIn(folder));

  test("runs the examples, with both subpaths", async () => {
    expect(await run(["bun", "library/example-value.ts"], folder)).toContain("user1@example.org");
    await run(["bun", "test", "./plugins/suffix-rule.test.ts", "./library/api.test.ts"], folder);
  });

  test("has types that the examples compile against", async () => {
    const types = {
      types: ["bun"],
      typeRoots: [join(ROOT, "node_modules/@types")],
      skipLibCheck: true,
    };
    const strict = {
      strict: true,
      noEmit: true,
      module: "nodenext",
      target: "es2023",
      allowImportingTsExtensions: true,
    };
    await Bun.write(join(folder, "typed.ts"), typedScript(NAME, `${NAME}/testing`));
    for (const config of [
      { compilerOptions: { ...strict, types: [] }, files: ["typed.ts"] },
      { compilerOptions: { ...strict, ...types }, include: ["plugins/*.ts", "library/*.ts"] },
    ]) {
      await Bun.write(join(folder, "tsconfig.json"), JSON.stringify(config));
      await run(TSC, folder);
    }
  });

  test("takes a class that the user's own tsyringe decorated", async () => {
    const script = `
      import { createContainer, OPTIONS, VALUE_PROVIDER } from "${NAME}";
      import tsyringe from "${join(ROOT, "node_modules/tsyringe/dist/cjs/index.js")}";
      class Helper { constructor(options) { this.word = options.outputDir; } }
      class Mine { constructor(helper) { this.id = helper.word; } provide() {} }
      for (const [target, token] of [[Helper, OPTIONS], [Mine, Helper]]) {
        tsyringe.inject(token)(target, undefined, 0);
        tsyringe.injectable()(target);
      }
      console.log(createContainer().register(VALUE_PROVIDER, Mine).resolveAll(VALUE_PROVIDER)[0].id);`;
    expect(await run(["node", "--input-type=module", "--eval", script], folder)).toBe(
      "generated\n",
    );
  });
});

test("npm i from a git URL gives the command and the library", async () => {
  const folder = consumer();
  await run([...INSTALL, gitUrl], folder, env);
  expect(await outputOfCommand([join(folder, "node_modules/.bin", NAME)], env)).toEqual(EXPECTED);
  await expectLibraryIn(folder);
});

test("npm i -g from a git URL gives the command and the library", async () => {
  const [prefix, folder] = [tempFolder(), consumer()];
  await run([...INSTALL, "--global", gitUrl], folder, { ...env, npm_config_prefix: prefix });
  expect(await outputOfCommand([join(prefix, "bin", NAME)], env)).toEqual(EXPECTED);
  const link = join(folder, "node_modules", NAME);
  mkdirSync(dirname(link));
  symlinkSync(join(prefix, "lib/node_modules", NAME), link);
  await expectLibraryIn(folder);
});
