// Runs inside the audit: field-records.ts SERVER seed|dump PORT. A dump has one line for each record,
// which starts with the record's kind.
import { Database } from "bun:sqlite";
import { dirname, join } from "node:path";
import { FIELD_SERVERS } from "../field/servers.ts";
import type { Seed } from "../field/stored-data.ts";

/** A record's time of change moves when something is added to it and removed again. */
const TIME_OF_CHANGE = /^(updated(_unix)?|last_login_unix|last_modified)$/;
/** A server may go on working on what it has just stored. */
const SETTLING_MS = 5000;
const CHILDREN: Readonly<Record<string, readonly string[]>> = {
  "": ["accounts", "buckets"],
  buckets: ["groups", "collections"],
  collections: ["records"],
};

const [serverId, verb, port = ""] = process.argv.slice(2);
const {
  DOCUMENT: document = "",
  BASE_URL: countedUrl = "",
  AUTH_HEADER: header = "",
} = process.env;
// These requests go past the proxy that counts the tool's.
const baseUrl = `http://127.0.0.1:${port}${new URL(countedUrl).pathname}`;
const { seeds = [], database } = FIELD_SERVERS.find(({ id }) => id === serverId)?.stored ?? {};

if (verb === "seed") {
  await seed();
} else if (database === undefined) {
  await dumpLists("", "");
} else {
  dumpDatabase(join(dirname(document), database));
}

async function send<T>([method, path, body]: Seed): Promise<T | null> {
  const [name = "", value = ""] = header.split(": ");
  const headers = { [name]: value, "Content-Type": "application/json" };
  const response = await fetch(baseUrl + path, { method, headers, body: JSON.stringify(body) });
  const text = await response.text();
  if (!response.ok) {
    throw new Error(`${method} ${path} got ${response.status}: ${text}`);
  }
  return JSON.parse(text || "null");
}

async function seed(): Promise<void> {
  const ids: unknown[] = [];
  for (const request of seeds) {
    const filled = JSON.stringify(request).replace(/\{(\d+)\}/g, (_, index) => `${ids[index]}`);
    ids.push((await send<{ id?: unknown }>(JSON.parse(filled)))?.id);
  }
  await Bun.sleep(database === undefined ? 0 : SETTLING_MS);
}

function print(kind: string, record: unknown): void {
  const text = JSON.stringify(record, (key, value) =>
    TIME_OF_CHANGE.test(key) ? undefined : value,
  );
  console.log(`${kind} ${text}`);
}

async function dumpLists(parentPath: string, parentKind: string): Promise<void> {
  for (const kind of CHILDREN[parentKind] ?? []) {
    const listPath = `${parentPath}/${kind}`;
    const list = await send<{ data: { id: string }[] }>(["GET", listPath]);
    const listed = list?.data.map(({ id }) => `${listPath}/${encodeURIComponent(id)}`) ?? [];
    // Kinto does not list other people's accounts, though it shows each.
    const stored = seeds.map(([, path]) => path).filter((path) => dirname(path) === listPath);
    for (const path of new Set([...listed, ...stored])) {
      const record = await send(["GET", path]).catch(() => undefined);
      if (record !== undefined) {
        print(kind, [path, record]);
        await dumpLists(path, kind);
      }
    }
  }
}

function dumpDatabase(file: string): void {
  const connection = new Database(file, { readonly: true });
  const tables = connection.query<{ name: string }, []>(
    "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite_%'",
  );
  for (const { name } of tables.all()) {
    for (const row of connection.query(`SELECT * FROM "${name}"`).all()) {
      print(name, row);
    }
  }
}
