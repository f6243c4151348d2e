import { hostname } from "node:os";
import { join } from "node:path";
import { stringify } from "yaml";
import { fromNpm } from "../install.ts";
import { PASSED_OR_FAILED, type Peer } from "./peer.ts";

const VERSION = "2.55.1";
const CONFIG = { version: 2, disableTelemetry: true, test: { resiliencyTests: { enable: "all" } } };
const MOST_COMBINATIONS = 10;
const UUID = "7b0e4a52-91c3-4d6f-8a27-5c1d3e9f0b48";

/**
 * Valid values for the places in shop.yaml where its own are invalid, and would hide the fault
 * under test.
 */
const SHOP_DICTIONARY = {
  PARAMETERS: {
    PATH: { orderId: UUID },
    QUERY: { offset: 10, ids: [[1, 2]] },
    HEADER: { "X-Request-ID": UUID },
  },
  Money: { amount: 10.25 },
  Product: {
    id: UUID,
    homepage: "http://localhost/",
    packSize: 12,
    price: { amount: 10.25 },
    tags: [["red", "blue"]],
  },
  Category: { rank: 1 },
};

export const specmatic: Peer = {
  name: `Specmatic ${VERSION}`,
  async prepare({ cache, folder, document, baseUrl }) {
    const modules = await fromNpm(cache, `specmatic-${VERSION}`, [`specmatic@${VERSION}`]);
    await Bun.write(join(folder, "specmatic.yaml"), stringify(CONFIG));
    await Bun.write(document.replace(/\.\w+$/, "_dictionary.yaml"), stringify(SHOP_DICTIONARY));
    // Its docs say that it reports the opt-out from telemetry. With this file, Java resolves no
    // outside name.
    await Bun.write(join(folder, "hosts"), `127.0.0.1 localhost ${hostname()}\n`);
    const java = ["java", "-Djdk.net.hosts.file=hosts", `-Duser.home=${folder}`];
    return {
      argv: [
        ...java,
        "-jar",
        join(modules, "specmatic/specmatic.jar"),
        "test",
        document,
        "--testBaseURL",
        baseUrl,
      ],
      env: {
        SPECMATIC_DISABLE_TELEMETRY: "true",
        MAX_TEST_REQUEST_COMBINATIONS: String(MOST_COMBINATIONS),
      },
      exitCodes: PASSED_OR_FAILED,
    };
  },
};
