import { expect, test } from "bun:test";
import { run } from "../../tests/run/support.ts";
import { fixture } from "../../tests/support/cli.ts";
import { startReferee } from "../servers.ts";

const SHOP = fixture("shop.yaml");

test.if("SHARED" in process.env)(
  "a run of the shop passes on the referee's server, and holds back only what could remove somebody's line",
  async () => {
    using referee = await startReferee(SHOP);
    const { report, code } = await run(SHOP, referee.url, ["--allow-writes"]);
    expect([report.summary.failed, report.summary.inconclusive, code]).toEqual([0, 0, 0]);
    expect(await referee.score()).toMatchObject({
      constraints: 157,
      missed: ["DELETE /orders/{orderId}/lines/{line} path orderId: format"],
    });
  },
);
