import type { Workspace } from "./workspace.ts";

export interface PreparedRequest {
  readonly method: string;
  /** The path and the query. */
  readonly target: string;
  readonly headers: [string, string][];
  readonly body: string | undefined;
  /** The status that the case expects. */
  readonly status: number;
}

interface HarEntry {
  request: { method: string; url: string; headers: { name: string; value: string }[]; postData?: { text: string } };
  response: { status: number };
}

const BASE_URL = "http://127.0.0.1";

/** Writes the requests that `run --allow-writes` sends for a document, as a JSON array, and gives the file. */
export async function prepareRequests(workspace: Workspace, document: string): Promise<string> {
  const asHar = ["--generator", "har", "--generator-option", `baseUrl=${BASE_URL}`];
  const args = [document, ...asHar, "--setting", "includeValidCase=true"];
  const har = await workspace.outputOf(args, "generated/test-suites.har");
  const entries: HarEntry[] = (await Bun.file(har).json()).log.entries;
  const file = `${workspace.newFolder()}/requests.json`;
  await Bun.write(file, JSON.stringify(entries.map(preparedRequestOf)));
  return file;
}

function preparedRequestOf({ request, response }: HarEntry): PreparedRequest {
  return {
    method: request.method,
    target: request.url.slice(BASE_URL.length),
    headers: request.headers.map(({ name, value }) => [name, value]),
    body: request.postData?.text,
    status: response.status,
  };
}
