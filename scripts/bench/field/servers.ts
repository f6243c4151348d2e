import { GITEA_DATA, KINTO_DATA, PREFECT_DATA, type StoredData } from "./stored-data.ts";

/** A request whose answer says how many records of one kind there are. */
export interface Count {
  readonly method: "GET" | "POST";
  readonly path: string;
}

/** A real server that the field harness can start. */
export interface FieldServer {
  /** What the harness calls it. */
  readonly id: string;
  readonly name: string;
  /** Its top-level records. What lies inside one goes with it. */
  readonly counts: readonly Count[];
  readonly stored: StoredData;
  /** Whether a run takes long enough for its time to be held to the last release's. */
  readonly isTimed: boolean;
}

const get = (path: string): Count => ({ method: "GET", path });
const post = (path: string): Count => ({ method: "POST", path });

export const KINTO: FieldServer = {
  id: "kinto",
  name: "Kinto",
  stored: KINTO_DATA,
  isTimed: false,
  counts: ["/accounts", "/buckets"].map(get),
};

export const FIELD_SERVERS: readonly FieldServer[] = [
  KINTO,
  {
    id: "prefect",
    name: "Prefect",
    stored: PREFECT_DATA,
    isTimed: true,
    counts: [
      ...["flows", "flow_runs", "task_runs", "deployments", "work_pools", "variables"].map(
        (kind) => `/${kind}/count`,
      ),
      ...["artifacts", "automations", "block_documents"].map((kind) => `/${kind}/count`),
      ...["block_types", "block_schemas", "saved_searches", "work_queues"].map(
        (kind) => `/${kind}/filter`,
      ),
      ...["concurrency_limits", "v2/concurrency_limits"].map((kind) => `/${kind}/filter`),
    ].map(post),
  },
  {
    id: "gitea",
    name: "Gitea",
    stored: GITEA_DATA,
    isTimed: true,
    counts: [
      ...["/admin/users", "/admin/orgs", "/admin/hooks?type=all", "/repos/search"],
      ...[
        "/user/keys",
        "/user/gpg_keys",
        "/user/hooks",
        "/user/emails",
        "/user/applications/oauth2",
      ],
      "/user/actions/variables",
    ].map(get),
  },
];
