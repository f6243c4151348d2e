import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { binary, runBinary, tempFolder } from "../../support/cli.ts";
import { CREDENTIAL, startStudio } from "../resources/studio-api.ts";
import { STUDIO_DOCUMENT } from "../resources/studio-document.ts";

/** The one selected operation needs a kiln with a pot in it. */
export const FOR_A_POT = [
  ...["--allow-writes", "--allow", "POST /kilns/*/pots"],
  ...["--include", "GET /kilns/*/pots/*"],
];

/** A studio, and a user's folder with its document and a state folder. `intercept` may be set later. */
export function openStudio(program = [binary()]) {
  const cwd = tempFolder({ "api.json": JSON.stringify(STUDIO_DOCUMENT) });
  const env = { XDG_STATE_HOME: join(cwd, "state") };
  const journals = join(env.XDG_STATE_HOME, "openapi-testgen/journals");
  const api = startStudio({ intercept: (...given) => studio.intercept?.(...given) });
  const toWords = (name, args) => [name, "api.json", "--base-url", api.url, ...CREDENTIAL, ...args];
  const studio = {
    api,
    cwd,
    env,
    command: (name, ...args) => runBinary(toWords(name, args), { cwd, env, program }),
    spawnRun: (...args) =>
      Bun.spawn([...program, ...toWords("run", args)], {
        cwd,
        env: { ...process.env, ...env },
        stderr: "pipe",
      }),
    listJournals: () =>
      existsSync(journals) ? readdirSync(journals).map((name) => join(journals, name)) : [],

    /** Starts a run, and keeps it waiting for an answer from the moment that it has a pot. */
    async startRun(...args) {
      const [paused, resumed] = [Promise.withResolvers(), Promise.withResolvers()];
      studio.intercept = (_, { pots }) => {
        if (pots.length === 1) {
          return undefined;
        }
        studio.intercept = undefined;
        paused.resolve();
        return resumed.promise;
      };
      const child = studio.spawnRun(...FOR_A_POT, ...args);
      await Promise.race([paused.promise, child.exited]);
      return { child, resume: () => resumed.resolve(), mark: api.data.kilns[2].name.slice(0, 8) };
    },

    async killRun(...args) {
      const { child, mark } = await studio.startRun(...args);
      child.kill("SIGKILL");
      await child.exited;
      return mark;
    },
  };
  return studio;
}
