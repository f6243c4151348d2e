import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { resolveConfig } from "../../src/config/config.ts";
import { lintDocument } from "../../src/lint/lint-document.ts";
import { InputError } from "../../src/model/errors.ts";
import { parseText } from "../../src/parsing/parse-text.ts";
import { binary, fixture } from "../support/cli.ts";
import { generate } from "../support/generate.ts";
import { folderWith } from "../support/scratch.ts";
import { mutatedContent, mutatedFile } from "./mutations.ts";

/** A longer search: `MUTATION_ROUNDS=50 MUTATION_SEED=2 bun test mutation`. */
const rounds = Number(process.env.MUTATION_ROUNDS ?? 1);
const runs = (count) => ({
  seed: Number(process.env.MUTATION_SEED ?? 1),
  numRuns: count * rounds,
  endOnFailure: true,
});

/** How a runtime words a mistake of ours, which generation would pass on as the error of an operation. */
const CRASH =
  /is not (a function|an object|iterable)|evaluating '|call stack|No default value|URI|BigInt|shows where/;

const DOCUMENTS = ["swagger-2.0", "openapi-3.0", "openapi-3.1"].map((name) =>
  parseText(readFileSync(fixture(`library/${name}.yaml`), "utf8"), name),
);
const CONFIG = {
  generator: "test-suite-writer",
  parserSettings: { yamlNestingDepthLimit: 50, referenceRoots: ["."] },
  testGenerationSettings: {
    includeOperations: { "*": ["GET", "POST"] },
    ignoreTestCases: { "/books": { GET: ["No security values provided"] } },
    validSecurityValues: { key: "secret" },
    validValues: { listBooks: { limit: 3 } },
    overrideBasicTestData: { nonIntegerValue: 2.5 },
    expectedStatus: { default: 422 },
    exampleValues: {
      providers: ["enum", "number"],
      uuid: { template: "%s" },
      plainString: { validChars: "ab" },
    },
    maxSchemaDepth: 5,
  },
};

function refusal(thrown) {
  if (!(thrown instanceof InputError)) {
    throw thrown;
  }
}

test(
  "a mutated document is generated and validated, or refused in plain words",
  async () => {
    const property = fc.asyncProperty(
      fc.oneof(...DOCUMENTS.map(mutatedContent)),
      async (content) => {
        const generated = await generate(
          content,
          { includeValidCase: true },
          { expectErrors: true },
        ).catch(refusal);
        generated?.ledger();
        const findings = await lintDocument({ content }, resolveConfig().parserSettings).catch(
          refusal,
        );
        const messages = [...(generated?.report.errors ?? []), ...(findings ?? [])].map(
          ({ message }) => message,
        );
        expect(
          messages.filter((message) => CRASH.test(message) && !message.startsWith("$ref")),
        ).toEqual([]);
      },
    );
    await fc.assert(property, runs(150));
  },
  60_000 * rounds,
);

test(
  "a mutated document or config never crashes or hangs the binary, and never costs a file",
  () => {
    const run = (cwd) =>
      Bun.spawnSync([binary(), "api", "--config-file", "config", "--output-dir", "out"], {
        cwd,
        timeout: 20_000,
      });
    const sound = { api: DOCUMENTS[2], config: CONFIG };
    const first = folderWith(sound);
    expect(String(run(first).stderr)).toContain("Wrote");
    const earlier = readFileSync(join(first, "out/test-suites.json"), "utf8");
    const mutated = fc.oneof(
      fc.record({ api: fc.oneof(...DOCUMENTS.map(mutatedFile)) }),
      fc.record({ config: mutatedFile(CONFIG) }),
    );
    const property = fc.property(mutated, (change) => {
      const folder = folderWith({ ...sound, ...change, "out/test-suites.json": earlier });
      const { exitCode, stderr } = run(folder);
      expect([0, 1, 2]).toContain(exitCode);
      expect(String(stderr)).not.toMatch(CRASH);
      expect(readdirSync(join(folder, "out"))).toEqual(["test-suites.json"]);
      const now = readFileSync(join(folder, "out/test-suites.json"), "utf8");
      if (exitCode === 0) {
        expect(JSON.parse(now)).toBeObject();
      } else {
        expect(now).toBe(earlier);
      }
    });
    fc.assert(property, runs(40));
  },
  60_000 * rounds,
);
