// Runs inside the field harness. It stores data in Kinto, runs the binary three times, and writes what each run did.
import { writeFileSync } from "node:fs";

const { DOCUMENT, BASE_URL, AUTH_HEADER, TESTGEN_BINARY } = process.env;
const headers = [AUTH_HEADER.split(": "), ["Content-Type", "application/json"]];

/** The names that made-up ids would hit. */
const NAMES = ["1", "a"];
const CHILDREN = { accounts: {}, buckets: { groups: {}, collections: { records: {} } } };
const DATA = { accounts: { password: "theirs" }, groups: { members: [] } };

async function call(method, path, data) {
  const response = await fetch(BASE_URL + path, {
    method,
    headers,
    body: data && JSON.stringify({ data }),
  });
  if (!response.ok) {
    throw new Error(`${method} ${path} got ${response.status}.`);
  }
  return (await response.json()).data;
}

async function store(parent, children) {
  for (const [kind, grandchildren] of Object.entries(children)) {
    for (const name of NAMES) {
      await call("PUT", `${parent}/${kind}/${name}`, DATA[kind] ?? { note: "theirs" });
      await store(`${parent}/${kind}/${name}`, grandchildren);
    }
  }
}

async function readAll(parent, children) {
  const items = {};
  for (const [kind, grandchildren] of Object.entries(children)) {
    for (const item of await call("GET", `${parent}/${kind}`)) {
      const path = `${parent}/${kind}/${item.id}`;
      Object.assign(items, { [path]: item }, await readAll(path, grandchildren));
    }
  }
  return items;
}

/** No list shows another user's account, so each is read with its own password. */
async function readData() {
  const data = await readAll("", CHILDREN);
  for (const name of NAMES) {
    const authorization = `Basic ${btoa(`${name}:${DATA.accounts.password}`)}`;
    const response = await fetch(`${BASE_URL}/accounts/${name}`, { headers: { authorization } });
    data[`/accounts/${name}`] = (await response.json()).data;
  }
  return data;
}

async function runAndRead(flags) {
  const command = [
    TESTGEN_BINARY,
    "run",
    DOCUMENT,
    "--base-url",
    BASE_URL,
    "--header",
    AUTH_HEADER,
    ...flags,
  ];
  await Bun.spawn([...command, "--report", "json=report.json"], {
    stdout: "ignore",
    stderr: "ignore",
  }).exited;
  const { reach, cleanUp, stopped } = await Bun.file("report.json").json();
  return {
    reached: reach.reached,
    leftBehind: cleanUp.leftBehind,
    stopped,
    data: await readData(),
  };
}

await store("", CHILDREN);
const before = await readData();
const runs = [
  await runAndRead([]),
  await runAndRead(["--allow-writes"]),
  await runAndRead(["--allow-writes"]),
];
writeFileSync("runs.json", JSON.stringify({ before, runs }));
