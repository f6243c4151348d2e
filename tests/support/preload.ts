import "reflect-metadata";
import { afterAll, setDefaultTimeout } from "bun:test";
import { removeTempFolders, tempFolder } from "./cli.ts";

// The first test that needs the binary builds it. Bun forgets a default timeout after each file, so each load sets it.
Bun.plugin({
  name: "timeout",
  setup(build) {
    build.onLoad({ filter: /\.test\.ts$/ }, async ({ path }) => {
      setDefaultTimeout(60_000);
      return { contents: await Bun.file(path).text(), loader: "ts" };
    });
  },
});
// Runs keep their journals here, and not among those of whoever runs the tests.
process.env.XDG_STATE_HOME = tempFolder();
afterAll(removeTempFolders, 120_000);
