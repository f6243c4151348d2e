import { expect, test } from "bun:test";
import { join } from "node:path";
import { run } from "../../tests/run/support.ts";
import { fixture } from "../../tests/support/cli.ts";
import { startServer } from "./support.ts";

test.if("SHARED" in process.env)(
  "a run of the shop passes on the referee's server, and exposes every constraint",
  async () => {
    const shop = fixture("shop.yaml");
    const server = await startServer([
      process.execPath,
      join(process.env.SHARED, "referee/main.ts"),
      "serve",
      shop,
      "0",
    ]);
    try {
      expect(await run(shop, server.url, ["--allow-writes"])).toMatchObject({
        outcomes: ["passed confirmed"],
        code: 0,
      });
      expect(await (await fetch(`${server.url}/__referee`)).json()).toMatchObject({ constraints: 157, exposed: 157 });
    } finally {
      server.stop();
    }
  },
);
