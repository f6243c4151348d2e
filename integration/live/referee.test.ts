import { expect, test } from "bun:test";
import { run } from "../../tests/run/support.ts";
import { fixture } from "../../tests/support/cli.ts";
import { startReferee } from "../servers.ts";

test.if("SHARED" in process.env)(
  "a run of the shop passes on the referee's server, and exposes every constraint",
  async () => {
    const shop = fixture("shop.yaml");
    using referee = await startReferee(shop);
    expect(await run(shop, referee.url, ["--allow-writes"])).toMatchObject({
      outcomes: ["passed confirmed"],
      code: 0,
    });
    expect(await referee.score()).toMatchObject({ constraints: 157, exposed: 157 });
  },
);
