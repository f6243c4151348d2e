import { afterAll, expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runSuites } from "../../src/index.ts";
import { ALICE, BOB, NOTES_DOCUMENT, startNotesApi } from "../../tests/run/findings/notes-api.ts";
import { CLIENTS_DOCUMENT, startClientsApi } from "../../tests/run/released/clients-api.ts";
import { stopServers } from "../../tests/run/support.ts";
import { fixture, tempFolder } from "../../tests/support/cli.ts";

afterAll(stopServers);

// The release 1.1.0 wrote these files with --accept-all, against these very servers.
const read = (name) => readFileSync(fixture(`released/accepted-${name}-1.1.0.yaml`), "utf8");

async function listNewPlaces(document, text, run) {
  const accepted = join(tempFolder({ "known.yaml": text }), "known.yaml");
  const { findings } = await runSuites(document, {
    run: { ...run, allowWrites: true, accepted, failOn: ["all"] },
  });
  const places = findings.flatMap((finding) => finding.places);
  return [
    findings.length,
    places.filter(({ failsRun }) => failsRun).map(({ rule, name }) => `${rule} ${name}`),
  ];
}

test.concurrent("a file of 1.1.0 accepts the same bugs of each check", async () => {
  const { url } = startNotesApi(
    ...[
      "forgets the maximum",
      "crashes on NUL",
      "crashes on a missing note",
      "leaves out the title",
    ],
    ...["shows the pin", "counts in words", "answers 422", "shows a stack trace"],
    ...["forgets the owner", "serves PATCH"],
  );
  const run = {
    baseUrl: url,
    headers: { "X-Key": ALICE },
    otherUser: { headers: { "X-Key": BOB } },
  };
  expect(await listNewPlaces(NOTES_DOCUMENT, read("notes"), run)).toEqual([10, []]);
});

const without = (rule) =>
  read("clients").replace(new RegExp(`  - check: \\S+\n +rule: ${rule}\n(    .*\n)+`, "g"), "");

test.concurrent.each([
  ["as it is", read("clients"), []],
  ["without one innocent value", without("quotes"), []],
  [
    "without the guilty one",
    without("nul"),
    ["clients", "roles", "users"].map((name) => `nul POST /${name}/search`),
  ],
])(
  "a file of 1.1.0 %s fits crashes that are now blamed and grouped otherwise",
  async (_, text, places) => {
    expect(await listNewPlaces(CLIENTS_DOCUMENT, text, { baseUrl: startClientsApi().url })).toEqual(
      [3, places],
    );
  },
);
