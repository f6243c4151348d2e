import { describe, expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readConfigFile, resolveConfig } from "../../src/config/config.ts";
import { checkout } from "../docs/manual.ts";
import { fixture, runBinary } from "../support/cli.ts";

describe.each([
  ["every-key.yaml", "1.10", "CreateOrderIT.kts"],
  ["suite-writer.json", "generated", "suite-createOrder.yaml"],
  ["har.yaml", "generated", "shop.har"],
])("%s of 1.0.0", (name, outputDir, writtenFile) => {
  const path = fixture(`configs/1.0/${name}`);

  test("gives the settings that it gave then", () => {
    const released = JSON.parse(readFileSync(path.replace(/\.\w+$/, ".resolved.json"), "utf8"));
    expect(resolveConfig(readConfigFile(path))).toMatchObject(released);
  });

  test("generates, and no key is passed over", async () => {
    const { code, stderr, cwd } = await runBinary(["--config-file", path], { cwd: checkout() });
    expect([code, stderr]).toEqual([0, expect.not.stringContaining("unknown key")]);
    expect(readdirSync(join(cwd, outputDir))).toContain(writtenFile);
  });
});
