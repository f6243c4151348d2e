import { join } from "node:path";
import { fromNpm } from "../install.ts";
import { PASSED_OR_FAILED, type Peer, type Trial } from "./peer.ts";

const VERSION = "1.33.0";

// Portman needs tslib, but does not declare it.
const PACKAGES = [`@apideck/portman@${VERSION}`, "tslib@2.8.1"];

export const COLLECTION_FILE = "collection.json";

const ON = { enabled: true };
const EVERY_FUZZER = [
  {
    requiredFields: ON,
    minimumNumberFields: ON,
    maximumNumberFields: ON,
    minLengthFields: ON,
    maxLengthFields: ON,
  },
];
const INVALID_INPUT = {
  name: "Invalid",
  fuzzing: [
    { requestBody: EVERY_FUZZER, requestQueryParams: EVERY_FUZZER, requestHeaders: EVERY_FUZZER },
  ],
  tests: { contractTests: [{ statusCode: { ...ON, code: 400 } }] },
};
const CONFIG = {
  version: 1,
  tests: { variationTests: [{ openApiOperation: "*::/*", variations: [INVALID_INPUT] }] },
};

export const portman: Peer = {
  name: `Portman ${VERSION}`,
  async prepare(trial) {
    const run = ["--runNewman", "--newmanRunOptions", JSON.stringify({ abortOnFailure: false })];
    return {
      argv: [...(await generationArgv(trial)), "--ignoreCircularRefs", ...run],
      exitCodes: PASSED_OR_FAILED,
    };
  },
};

/** The command that writes the collection and sends nothing. */
export async function generationArgv({
  cache,
  folder,
  document,
  baseUrl,
}: Trial): Promise<string[]> {
  const script = join(
    await fromNpm(cache, `portman-${VERSION}`, PACKAGES),
    "@apideck/portman/bin/portman",
  );
  await Bun.write(join(folder, "portman.json"), JSON.stringify(CONFIG));
  const files = [
    "--local",
    document,
    "--portmanConfigFile",
    "portman.json",
    "--output",
    COLLECTION_FILE,
  ];
  return ["node", script, ...files, "--baseUrl", baseUrl];
}
