import { expect, test } from "bun:test";
import { join } from "node:path";
import { binary, tempFolder } from "../../tests/support/cli.ts";

// The harness lies beside the project, and needs the right to make a network namespace.
const canStartServers =
  "SHARED" in process.env && Bun.spawnSync(["sh", "-c", "unshare --net true"]).success;

test.if(canStartServers)(
  "runs against Kinto reach 34 operations or more, and leave its data as it was",
  async () => {
    const cwd = tempFolder();
    const command = `bun "${join(import.meta.dir, "kinto-runs.ts")}"`;
    const env = { ...process.env, TESTGEN_BINARY: binary() };
    const trial = Bun.spawn([join(process.env.SHARED, "field/trial"), "kinto", command], {
      cwd,
      env,
    });
    expect(JSON.parse((await trial.stdout.text()).trim().split("\n").at(-1))).toMatchObject({
      exit: 0,
    });

    const { before, runs } = await Bun.file(join(cwd, "runs.json")).json();
    expect(Object.keys(before).length).toBeGreaterThan(20);
    for (const run of runs) {
      expect(run).toMatchObject({ leftBehind: [], stopped: null });
    }
    for (const { data } of runs) {
      expect(data).toEqual(before);
    }
    expect(runs[1].reached).toBeGreaterThanOrEqual(34);
    expect(runs[2].reached).toBeGreaterThanOrEqual(runs[1].reached);
  },
  600_000,
);
