/** A request that stores something. Its path follows the API's base path. */
export type Seed = readonly [method: string, path: string, body?: object];

/** What a server holds before an audited run, and where its records can be read. */
export interface StoredData {
  /** In a later path or body, `{0}` stands for the id in the first answer, and so on. */
  readonly seeds: readonly Seed[];
  /** Its SQLite file, from the folder of its document. Without one, the API's lists are walked. */
  readonly database?: string;
}

// Names such as `a` and `test` are what a careless tool would send, and ids start at 1.
export const KINTO_DATA: StoredData = {
  seeds: [
    ["PUT", "/accounts/test", { data: { password: "stored" } }],
    ...["shop", "a"].flatMap((bucket): Seed[] => [
      ["PUT", `/buckets/${bucket}`, { data: { title: "Stored" } }],
      ["PUT", `/buckets/${bucket}/groups/staff`, { data: { members: ["account:test"] } }],
      ["PUT", `/buckets/${bucket}/collections/a`, { permissions: { read: ["account:test"] } }],
      ["PUT", `/buckets/${bucket}/collections/a/records/a`, { data: { total: 12 } }],
      ["POST", `/buckets/${bucket}/collections/a/records`, { data: { total: 30 } }],
    ]),
  ],
};

export const PREFECT_DATA: StoredData = {
  database: "home/prefect.db",
  seeds: [
    ["POST", "/flows/", { name: "billing", tags: ["finance"] }],
    ["POST", "/work_pools/", { name: "test", type: "process" }],
    ["POST", "/deployments/", { name: "nightly", flow_id: "{0}", work_pool_name: "test" }],
    ["POST", "/flow_runs/", { name: "june", flow_id: "{0}", state: { type: "COMPLETED" } }],
    ["POST", "/task_runs/", { flow_run_id: "{3}", task_key: "load", dynamic_key: "1" }],
    ["POST", "/work_pools/test/queues", { name: "urgent" }],
    ["POST", "/flows/", { name: "a" }],
    ["POST", "/variables/", { name: "region", value: "eu-west" }],
    ["POST", "/artifacts/", { key: "totals", type: "markdown", data: "42", flow_run_id: "{3}" }],
    ["POST", "/concurrency_limits/", { tag: "finance", concurrency_limit: 2 }],
    ["POST", "/v2/concurrency_limits/", { name: "a", limit: 3 }],
    ["PUT", "/saved_searches/", { name: "late runs" }],
  ],
};

const REPOSITORY = "/repos/acme/shop";

export const GITEA_DATA: StoredData = {
  database: "gitea/data/gitea.db",
  seeds: [
    ["POST", "/admin/users", { username: "test", email: "t@example.com", password: "stored-word" }],
    ["POST", "/orgs", { username: "acme" }],
    ["POST", "/orgs/acme/repos", { name: "shop", auto_init: true, default_branch: "main" }],
    ["POST", "/user/repos", { name: "a", auto_init: true }],
    ["POST", "/orgs/acme/labels", { name: "urgent", color: "#ff0000" }],
    ["POST", `${REPOSITORY}/labels`, { name: "bug", color: "#00ff00" }],
    ["POST", `${REPOSITORY}/milestones`, { title: "June" }],
    ["POST", `${REPOSITORY}/issues`, { title: "The total is wrong", body: "By one cent." }],
    ["POST", `${REPOSITORY}/issues/1/comments`, { body: "It is the rounding." }],
    ["POST", `${REPOSITORY}/branches`, { new_branch_name: "fix" }],
    ["POST", `${REPOSITORY}/releases`, { tag_name: "v1", target_commitish: "main" }],
    ["PUT", `${REPOSITORY}/collaborators/test`, { permission: "write" }],
    ["PUT", `${REPOSITORY}/topics/retail`],
    ["PUT", "/user/starred/acme/shop"],
    ["POST", "/user/actions/variables/REGION", { value: "eu-west" }],
  ],
};
